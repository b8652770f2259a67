"""A real Mosquitto on a loopback port of its own, and mosquitto_sub to see what it holds."""

import getpass
import json
import os
import shutil
import socket
import subprocess
import uuid
from dataclasses import dataclass
from pathlib import Path

from support.simulator import wait_for

HOST = "127.0.0.1"
USER = "watchstand"
PASSWORD = " hunter2 #é "
OBSERVER = "observer"
TIMEOUT = int(os.environ.get("WS_BROKER_TIMEOUT", "90"))
MOSQUITTO = shutil.which("mosquitto", path=os.environ["PATH"] + ":/usr/sbin")


def write_settings(config_home, **sections):
    path = Path(config_home) / "watchstand" / "records.json"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps({"format": "watchstand-records", "version": 1, **sections}))
    return path


def make_certificate(folder, name, valid_for=f"IP:{HOST}"):
    """An authority, and a certificate that it has signed. Returns the stem of their files."""
    stem = Path(folder) / name
    new = ["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
           "-nodes", "-days", "2"]
    authority = ["-subj", f"/CN={name} authority", "-keyout", f"{stem}.ca-key",
                 "-out", f"{stem}.ca"]
    signed = ["-subj", f"/CN={name}", "-keyout", f"{stem}.key", "-out", f"{stem}.crt",
              "-CA", f"{stem}.ca", "-CAkey", f"{stem}.ca-key",
              "-addext", f"subjectAltName={valid_for}", "-addext", "basicConstraints=CA:FALSE"]
    for arguments in authority, signed:
        subprocess.run(new + arguments, check=True, capture_output=True)
    return stem


def reserve_port():
    """While this socket is open the system gives its port to nobody else, but Mosquitto, which
    sets SO_REUSEADDR too, can listen there."""
    holder = socket.socket()
    holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    holder.bind((HOST, 0))
    return holder


@dataclass
class Message:
    topic: str
    retained: bool
    qos: int
    body: object  # None if the payload is empty


class Broker:
    """Has `port`, and `tls_port` if it is given a certificate. Start it to use it."""

    def __init__(self, folder):
        self.folder = Path(folder) / "broker"
        self.folder.mkdir()
        self._holders = [reserve_port(), reserve_port()]
        self.port, self.tls_port = (holder.getsockname()[1] for holder in self._holders)
        self._process = None
        self._observers = []
        passwords = self.folder / "passwords"
        passwords.touch()
        for user in (USER, PASSWORD), (OBSERVER, OBSERVER):
            subprocess.run(["mosquitto_passwd", "-b", passwords, *user], check=True)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()
        for holder in self._holders:
            holder.close()

    def settings(self, **changes):
        return {"enabled": True, "host": HOST, "port": self.port, "tls": False, "user": USER,
                "password": PASSWORD, "interval_seconds": 1, **changes}

    @property
    def log(self):
        return (self.folder / "log").read_text(errors="replace")

    def start(self, certificate=None, writable="#"):
        """What it retains, and the session of `keep_events`, outlast a restart."""
        (self.folder / "acl").write_text(
            f"user {USER}\ntopic write {writable}\nuser {OBSERVER}\ntopic readwrite #\n")
        lines = [
            f"user {getpass.getuser()}", "log_type all", "max_queued_messages 0",
            f"password_file {self.folder}/passwords", f"acl_file {self.folder}/acl",
            "persistence true", f"persistence_location {self.folder}/", "set_tcp_nodelay true",
            f"listener {self.port} {HOST}",
        ]
        if certificate:
            lines += [f"listener {self.tls_port} {HOST}", f"certfile {certificate}.crt",
                      f"keyfile {certificate}.key"]
        config = self.folder / "mosquitto.conf"
        config.write_text("\n".join(lines) + "\n")
        with (self.folder / "log").open("w") as log:
            self._process = subprocess.Popen([MOSQUITTO, "-c", config], stdout=log, stderr=log)
        wait_for(lambda: " running" in self.log or self._process.poll(), "Mosquitto", TIMEOUT)
        assert self._process.poll() is None, self.log
        return self

    def stop(self):
        for observer in self._observers:
            observer.stop()
        if self._process:
            self._process.terminate()
            self._process.wait(TIMEOUT)

    def forget(self):
        (self.folder / "mosquitto.db").unlink()

    def client(self, program):
        return [program, "-h", HOST, "-p", str(self.port), "-u", OBSERVER, "-P", OBSERVER]

    def observe(self, *options):
        observer = Observer(self, options)
        self._observers.append(observer)
        observer.wait_until_subscribed()
        return observer

    def keep_events(self):
        """An observer with a persistent session, which misses nothing between two calls."""
        return self.observe("-c", "-i", "keeper")

    def retained(self):
        """What a receiver that connects now is given, by topic."""
        observer = self.observe()
        observer.catch_up()
        observer.stop()
        return {each.topic: each.body for each in observer.messages() if each.retained}


class Observer:
    def __init__(self, broker, options):
        self._broker = broker
        self._mark = f"mark/{uuid.uuid4().hex}"
        self._out = broker.folder / self._mark.replace("/", "-")
        command = broker.client("mosquitto_sub") + ["-q", "1", "-t", "#", "-t", self._mark]
        with self._out.open("w") as out:
            self._process = subprocess.Popen([*command, "-F", r"%r\t%q\t%t\t%p", *options],
                                             stdout=out)

    def stop(self):
        self._process.kill()
        self._process.wait()

    def wait_until_subscribed(self):
        wait_for(lambda: self._mark in self._broker.log, "the subscription", TIMEOUT)

    def catch_up(self):
        """Returns once all that the broker had been sent has come."""
        mark = f"mark/{uuid.uuid4().hex}"
        subprocess.run(self._broker.client("mosquitto_pub") + ["-q", "1", "-t", mark, "-n"],
                       check=True, timeout=TIMEOUT)
        self.wait_for(mark)

    def messages(self, topic=None):
        rows = (line.split("\t", 3) for line in self._out.read_bytes().decode(errors="replace")
                .split("\n")[:-1])
        return [Message(name, retained == "1", int(qos), json.loads(payload or "null"))
                for retained, qos, name, payload in rows if topic in (None, name)]

    def bodies(self, topic):
        return [each.body for each in self.messages(topic)]

    def wait_for(self, topic, **keys):
        """The first message on the topic that has these keys."""
        def look():
            return next((each for each in self.messages(topic)
                         if keys.items() <= (each.body or {}).items()), None)

        return wait_for(look, f"{keys} on {topic}", TIMEOUT)

    def wait_until_emptied(self, topic):
        wait_for(lambda: self.bodies(topic)[-1:] == [None], f"{topic} to be emptied", TIMEOUT)


def status_topic(program):
    return f"watchstand/status/{socket.gethostname()}.{getpass.getuser()}.{program}"
