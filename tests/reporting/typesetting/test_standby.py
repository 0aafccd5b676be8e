import subprocess
import sys

import pytest

from reporting.typesetting.background import cores

# A process of its own, since a test runner's threads would keep the other from being forked.
PROGRAM = """
import os, sys
from reporting.typesetting import standby

me, fate = os.getpid(), sys.argv[1]

def add(items, factor):
    first = next(items)
    if fate == "dies" and os.getpid() != me:
        os._exit(9)
    if fate == "fails":
        raise ValueError("no page")
    return os.getpid() == me, factor * (first + sum(items))

def first_only(items):
    return 1 / next(items)

def broken_off():
    yield 1
    raise KeyError

standby.start(lambda: None, lasting=fate.startswith("lasts"))
if fate.startswith("lasts"):
    standby.call(first_only, iter([1, bytes(10**6)]))
    try:
        standby.call(first_only, iter([0, 7]) if fate == "lasts" else broken_off())
    except (ZeroDivisionError, KeyError):
        pass
if fate != "unused":
    print(*standby.call(add, iter([1, 0, 2]), 10), *standby.call(add, iter([4]), 10))
"""


def run(fate):
    command = [sys.executable, "-c", PROGRAM, fate]
    return subprocess.run(command, capture_output=True, text=True, check=False, timeout=60)


@pytest.mark.skipif(sys.platform != "linux" or cores() < 2, reason="forks only on two cores")
def test_the_waiting_process_takes_the_first_call_only():
    assert run("lives").stdout.split() == ["False", "30", "True", "40"]


@pytest.mark.skipif(sys.platform != "linux" or cores() < 2, reason="forks only on two cores")
def test_a_lasting_one_gives_each_call_its_own_items_even_after_an_error():
    assert run("lasts").stdout.split() == ["False", "30", "False", "40"]


def test_one_that_was_left_in_the_middle_of_a_call_gets_no_other():
    assert run("lasts until broken off").stdout.split() == ["True", "30", "True", "40"]


def test_a_call_that_it_leaves_undone_is_made_here_with_every_item():
    assert run("dies").stdout.split() == ["True", "30", "True", "40"]


def test_an_error_is_raised_here_once():
    assert run("fails").stderr.count("ValueError: no page") == 1


def test_a_process_that_is_never_called_ends_quietly():
    ended = run("unused")
    assert (ended.returncode, ended.stderr) == (0, "")
