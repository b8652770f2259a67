"""A Modbus slave that shares no code with Watchstand: pymodbus frames, checks and answers."""

import asyncio
import os
import select
import threading
import tty

from pymodbus.datastore import ModbusServerContext, ModbusSlaveContext, ModbusSparseDataBlock
from pymodbus.factory import ServerDecoder
from pymodbus.framer.rtu_framer import ModbusRtuFramer
from pymodbus.server.async_io import ModbusTcpServer


def make_slaves(units):
    return {
        address: ModbusSlaveContext(hr=ModbusSparseDataBlock(registers), zero_mode=True)
        for address, registers in units.items()
    }


class TcpPeer:
    """pymodbus's own Modbus TCP server, serving `units` on the loopback `port`."""

    def __init__(self, units):
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever)
        self._context = ModbusServerContext(make_slaves(units), single=False)

    def __enter__(self):
        self.port = self._loop.run_until_complete(self._start())
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.run_until_complete(self._stop())
        self._loop.close()

    async def _start(self):
        self._server = ModbusTcpServer(self._context, address=("127.0.0.1", 0))
        self._serving = asyncio.create_task(self._server.serve_forever())
        await self._server.serving
        return self._server.server.sockets[0].getsockname()[1]

    async def _stop(self):
        await self._server.server_close()
        self._serving.cancel()
        await asyncio.gather(self._serving, return_exceptions=True)


class Peer:
    """Serves `units`, {address: {register: value}}, on the pseudo-terminal `port`."""

    def __init__(self, units):
        self._units = make_slaves(units)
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
