"""A Modbus slave that shares no code with Watchstand: pymodbus frames, checks and answers."""

import os
import select
import threading
import tty

from pymodbus.datastore import ModbusSlaveContext, ModbusSparseDataBlock
from pymodbus.factory import ServerDecoder
from pymodbus.framer.rtu_framer import ModbusRtuFramer


class Peer:
    """Serves `units`, {address: {register: value}}, on the pseudo-terminal `port`."""

    def __init__(self, units):
        self._units = {
            address: ModbusSlaveContext(hr=ModbusSparseDataBlock(registers), zero_mode=True)
            for address, registers in units.items()
        }
        self.writes = []
        self._framer = ModbusRtuFramer(ServerDecoder())
        self._near, self._far = os.openpty()
        tty.setraw(self._far)
        self.port = os.ttyname(self._far)
        self._stop_heard, self._stop = os.pipe()
        self._thread = threading.Thread(target=self._serve)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        os.close(self._stop)
        self._thread.join()
        for fd in self._near, self._far, self._stop_heard:
            os.close(fd)

    def _serve(self):
        while self._stop_heard not in select.select([self._near, self._stop_heard], [], [])[0]:
            data = os.read(self._near, 256)
            self._framer.processIncomingPacket(data, self._answer, [], single=True)

    def _answer(self, request):
        if request.unit_id not in self._units:
            return
        if request.function_code == 16:
            self.writes.append((request.unit_id, request.address, request.values))
        response = request.execute(self._units[request.unit_id])
        response.unit_id = request.unit_id
        os.write(self._near, self._framer.buildPacket(response))
