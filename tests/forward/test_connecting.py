"""TLS, passwords, and brokers that misbehave."""

import select
import socket
import threading
from pathlib import Path

import pytest

from support.broker import HOST, PASSWORD, TIMEOUT, make_certificate, reserve_port, status_topic

STATUS = status_topic("driver")
EVENTS = "watchstand/events"


@pytest.fixture
def certificate(tmp_path):
    return make_certificate(tmp_path, "ours")


@pytest.fixture
def listener():
    with reserve_port() as holder:
        holder.listen()
        holder.settimeout(TIMEOUT)
        yield holder


def secure(broker, **changes):
    return broker.settings(port=broker.tls_port, tls=True, **changes)


def test_library_is_loaded_only_for_a_broker(broker, start):
    driver = start()
    maps = Path(f"/proc/{driver.process.pid}/maps")
    assert "libmosquitto" not in maps.read_text() and "libssl" not in maps.read_text()
    driver.configure(broker=broker.settings())
    driver.wait_for_trouble("broker", f"{HOST}:{broker.port} cannot be reached: Connection refused")
    assert "libmosquitto" in maps.read_text()
    driver.configure()
    driver.wait_for_recovery("broker")


def test_tls_with_a_ca_file(broker, start, certificate):
    seen = broker.start(certificate).observe()
    driver = start(broker=secure(broker, ca_file=f"{certificate}.ca"))
    for number in range(50):
        driver.alarm(f"a{number}")
    seen.wait_for(EVENTS, name="a49")
    driver.finish()
    assert driver.told("broker") == []
    held = broker.retained()
    assert held.pop(STATUS)["state"] == "stopped" and len(held) == 50


def test_tls_with_the_systems_authorities(broker, start, certificate, monkeypatch):
    seen = broker.start(certificate).observe()
    distrustful = start(broker=secure(broker))
    distrustful.wait_for_trouble("broker", "is not trusted")
    distrustful.finish()
    assert seen.messages() == []

    monkeypatch.setenv("SSL_CERT_FILE", f"{certificate}.ca")
    start(broker=secure(broker))
    seen.wait_for(STATUS, state="online")


def test_certificate_for_another_host(broker, start, tmp_path):
    other = make_certificate(tmp_path, "other", "DNS:mqtt.example.org")
    broker.start(other)
    driver = start(broker=secure(broker, ca_file=f"{other}.ca"))
    driver.wait_for_trouble("broker", "is for another host name")
    assert "New client connected" not in broker.log


def test_mistakes_in_plain_words(broker, start, certificate, tmp_path, capfd):
    broker.start(certificate)
    stranger = make_certificate(tmp_path, "stranger")
    for settings, words in [
        (secure(broker, ca_file=f"{stranger}.ca"), "is not trusted"),
        (secure(broker, ca_file=f"{tmp_path}/none"), "/none cannot be read"),
        (secure(broker, ca_file=f"{certificate}.key"), "holds no certificate"),
        (broker.settings(tls=True), "Check that this is its port for TLS"),
        (broker.settings(port=broker.tls_port), "whether it needs TLS"),
        (broker.settings(password=PASSWORD.strip()), "refused the user name or the password"),
        (broker.settings(user="", password=""), "refused the user name or the password"),
    ]:
        driver = start(broker=settings)
        driver.wait_for_trouble("broker", words)
        driver.finish()
        assert "hunter2" not in str(driver.told("broker"))
    assert "Sending CONNACK" in broker.log and "Received PUBLISH" not in broker.log
    assert "hunter2" not in capfd.readouterr().err


def test_refused_event_is_kept(broker, start):
    broker.start(writable="watchstand/status/#").keep_events()
    driver = start(broker=broker.settings())
    driver.alarm()
    driver.wait_for_trouble("broker", "Check that this user may publish under “watchstand/”")
    broker.stop()
    broker.start().keep_events().wait_for(EVENTS, name="overspeed")
    driver.wait_for_recovery("broker")


def test_silent_broker_holds_nothing_up(broker, start, listener):
    # With its backlog full, it leaves the driver inside connect().
    listener.listen(0)
    with socket.create_connection(listener.getsockname()):
        driver = start(broker=broker.settings(port=listener.getsockname()[1]))
        driver.alarm()
        driver.wait_for_trouble("broker", "does not answer")
        driver.finish()
    seen = broker.start().observe()
    start(broker=broker.settings())
    seen.wait_for(EVENTS, name="overspeed")


def relay(client, upstream):
    while True:
        for source in select.select([client, upstream], [], [])[0]:
            if not (data := source.recv(65536)):
                return
            (upstream if source is client else client).sendall(data)


def test_broker_that_has_only_3_1_1(broker, start, listener):
    def refuse_version_5():
        with listener.accept()[0] as client:
            assert b"MQTT\x05" in client.recv(65536)
            client.sendall(b"\x20\x02\x00\x01")  # MQTT 3.1.1, section 3.1.2.2
        with listener.accept()[0] as client:
            with socket.create_connection((HOST, broker.port)) as upstream:
                relay(client, upstream)

    seen = broker.start().observe()
    front = threading.Thread(target=refuse_version_5, daemon=True)
    front.start()
    driver = start(broker=broker.settings(port=listener.getsockname()[1]))
    driver.reading({"battery": 27})
    driver.alarm()
    seen.wait_for("watchstand/sites/East/1/points/battery", value=27)
    seen.wait_for(EVENTS)
    driver.finish()
    front.join(TIMEOUT)
    assert driver.told("broker") == []
