"""A replica that is still starting is alive, and takes no work."""

import importlib

import pytest

from stowline.runtime.settings import Settings
from tests.broker.services import STOWLINE, Replica, http_get
from tests.broker.waiting import free_port, is_listening, wait_until


class CompilingError(Exception):
    pass


@pytest.mark.parametrize("name", ["loading", "patterns", "selection"])
def test_readiness_waits_for_the_kernels(name, monkeypatch):
    settings, seen = Settings(port=free_port(), metrics_port=free_port()), []

    def look_while_compiling(*_):
        seen.extend(http_get(settings.metrics_port, path)[0] for path in ("/healthz", "/readyz"))
        seen.append(is_listening(settings.port))
        raise CompilingError

    server = importlib.import_module(f"stowline.{name}.server")
    monkeypatch.setattr(server, "warm_up", look_while_compiling)
    monkeypatch.setattr("stowline.runtime.process.log_as_json", lambda *_: None)
    with pytest.raises(CompilingError):
        server.serve(settings)
    assert seen == [200, 503, False]


def test_rates_is_not_ready_until_it_has_read_the_sheets(tmp_path):
    no_broker = f"127.0.0.1:{free_port()}"
    settings = Settings(kafka=no_broker, port=free_port(), metrics_port=free_port())
    rates = Replica("rates", settings, tmp_path / "rates.log", STOWLINE).start()
    try:
        waiting = (503, "waiting for: the rates topic\n")
        wait_until(lambda: http_get(settings.metrics_port, "/readyz") == waiting, "the probe")
        assert http_get(settings.metrics_port, "/healthz")[0] == 200
        assert not is_listening(settings.port)
        assert rates.stop() == 0
    finally:
        rates.kill()
