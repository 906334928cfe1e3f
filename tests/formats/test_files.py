import argparse
import io
import os
from pathlib import Path

import pytest

from evenhand.cli.inputs import add_input_arguments, read_input
from evenhand.errors import InputError
from evenhand.formats import read, write_atomically


def test_the_example_reads_with_no_notice():
    instance = read(Path(__file__).parents[2] / "examples" / "estate.csv")
    assert (instance.shape, instance.notices) == ((3, 12), ())


def test_a_command_says_what_it_read_without_control_codes(monkeypatch, capsys):
    data = b"\x1b[2JTitle\nItem,\x1b[31mAnn,Bob\nRug,1,2\n"
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    parser = argparse.ArgumentParser()
    add_input_arguments(parser)
    assert read_input(parser.parse_args(["-"])).people == ("\x1b[31mAnn", "Bob")
    out, err = capsys.readouterr()
    assert not out and "\x1b" not in err
    assert "2 people" in err and "1 item ('Rug')" in err and "Note: Skipped row 1" in err


@pytest.mark.parametrize("name", ["missing.csv", ".", "a\0b"])
def test_a_file_that_cannot_be_read(tmp_path, name):
    with pytest.raises(InputError, match="cannot read"):
        read(tmp_path / name)


def test_an_input_is_never_replaced_by_any_link(tmp_path):
    source = tmp_path / "in.csv"
    source.write_bytes(b"old")
    (tmp_path / "soft").symlink_to(source)
    (tmp_path / "hard").hardlink_to(source)
    for name in ("in.csv", "soft", "hard"):
        with pytest.raises(InputError, match="is the input"):
            write_atomically(tmp_path / name, b"new", inputs=[source])
    assert source.read_bytes() == b"old"


def test_permissions_and_links_are_kept(tmp_path):
    (tmp_path / "plain").write_bytes(b"")
    write_atomically(tmp_path / "out", b"1")
    assert (tmp_path / "out").stat().st_mode == (tmp_path / "plain").stat().st_mode
    (tmp_path / "out").chmod(0o600)
    (tmp_path / "link").symlink_to("out")
    write_atomically(tmp_path / "link", b"2")
    assert (tmp_path / "out").read_bytes() == b"2"
    assert (tmp_path / "out").stat().st_mode & 0o777 == 0o600


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "out").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="no space"):
        write_atomically(tmp_path / "out", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]
    with pytest.raises(InputError, match="folder does not exist"):
        write_atomically(tmp_path / "no" / "out", b"")
