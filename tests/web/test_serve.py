import socket
from pathlib import Path

from evenhand.cli import main, serve
from evenhand.web.address import Address
from evenhand.web.server import announcement


def test_a_missing_extra_is_named(monkeypatch, capsys):
    monkeypatch.setattr(serve, "find_spec", lambda _: None)
    assert main(["serve"]) == 2
    assert "pip install '.[web]'" in capsys.readouterr().err


def test_a_port_in_use_is_a_clear_error(tmp_path, capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        assert main(["serve", "--port", port, "--data", str(tmp_path / "db")]) == 2
    assert "try another --port" in capsys.readouterr().err


def test_listening_beyond_loopback_comes_with_a_warning():
    assert "not encrypted" in announcement(Address("0.0.0.0"), 8000, Path("db"))
    assert "Warning" not in announcement(Address(), 8000, Path("db"))
