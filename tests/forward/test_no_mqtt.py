"""For a build without libmosquitto."""

from support.broker import HOST, reserve_port


def test_says_so(start):
    with reserve_port() as holder:
        driver = start(broker={"enabled": True, "host": HOST, "port": holder.getsockname()[1]})
        driver.alarm()
        assert "libmosquitto" in driver.wait_for_trouble("broker", "built without MQTT")
