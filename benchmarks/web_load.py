"""Many people save at once during a large solve; then the server is killed, and nothing is lost.

It starts its own server on loopback, with a temporary database. Run: python benchmarks/web_load.py
"""

import argparse
import json
import random
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlencode

SOLVE_PEOPLE, SOLVE_ITEMS, SOLVE_SECONDS = 100, 1_000, 30


@contextmanager
def server(data):
    """Its port. It ends by SIGKILL, with no chance to tidy up."""
    command = [sys.executable, "-m", "evenhand", "serve", "--port", "0", "--data", str(data)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            yield int(re.search(r":(\d+)", process.stderr.readline())[1])
        finally:
            process.kill()


def ask(port, path, body=None, **headers):
    if isinstance(body, dict):
        body, headers["Content-Type"] = urlencode(body), "application/x-www-form-urlencoded"
    with closing(HTTPConnection("127.0.0.1", port, timeout=120)) as connection:
        connection.request("GET" if body is None else "POST", path, body, headers)
        response = connection.getresponse()
        return response, response.read().decode()


class Person:
    def __init__(self, port, link):
        response, _ = ask(port, f"{link}/claim", {"password": "made-up password"})
        self.link, self.cookie = link, response.headers["Set-Cookie"].partition(";")[0]
        self.acknowledged, self.seconds = None, []

    def keep_saving(self, port, items, saves, start):
        draw = random.Random(self.link)
        start.wait()
        for count in range(saves):
            points = [draw.randint(1, 999) for _ in range(items)]
            form = {f"item-{g}": value for g, value in enumerate(points)}
            form |= {"page": "load", "count": count, "base": ":0"}
            began = time.perf_counter()
            response, _ = ask(
                port, f"{self.link}/points", form, Cookie=self.cookie, Accept="application/json"
            )
            if response.status == 200:
                self.seconds.append(time.perf_counter() - began)
                self.acknowledged = points

    def stored(self, port):
        _, page = ask(port, self.link, Cookie=self.cookie)
        return list(map(int, re.findall(r'name="item-\d+" value="(\d+)"', page)))


def enrol(port, people, items):
    lists = {
        "people": "\n".join(f"Person {i}" for i in range(people)),
        "items": "\n".join(f"Item {g}" for g in range(items)),
    }
    _, page = ask(port, ask(port, "/new", lists)[0].headers["Location"])
    return [Person(port, link) for link in re.findall(r"/person/\w+", page)]


def large_problem():
    """People who nearly agree on prices, which keeps the search busy to its time limit."""
    draw = random.Random(0)
    prices = [draw.lognormvariate(6, 1.5) for _ in range(SOLVE_ITEMS)]
    rows = [[round(p * draw.uniform(0.9, 1.1)) for p in prices] for _ in range(SOLVE_PEOPLE)]
    return json.dumps({"valuations": rows, "time_limit": SOLVE_SECONDS})


def keep_solving(port, problem, over):
    """One solve after another, so that one is running for as long as people save."""
    answered = []
    while not over.is_set():
        response, _ = ask(port, "/api/divide", problem, **{"Content-Type": "application/json"})
        answered.append(response.status == 200)
    return answered


def page_times(port, keep_going):
    seconds = []
    while keep_going(seconds):
        began = time.perf_counter()
        if ask(port, "/")[0].status != 200:
            sys.exit("the front page was refused")
        seconds.append(time.perf_counter() - began)
        time.sleep(0.05)
    return seconds


def summary(seconds):
    ms = sorted(1000 * value for value in seconds)
    return (
        f"median {statistics.median(ms):.0f} ms, 99th percentile {ms[len(ms) * 99 // 100]:.0f} ms, "
        f"slowest {ms[-1]:.0f} ms"
    )


def load(port, people, args):
    """Whether every save was acknowledged, and every solve answered."""
    start, over = threading.Barrier(len(people)), threading.Event()
    with ThreadPoolExecutor(len(people) + 1) as pool:
        solving = pool.submit(keep_solving, port, large_problem(), over)
        try:
            alone = page_times(port, lambda seconds: len(seconds) < 40)
            began = time.perf_counter()
            saving = [
                pool.submit(p.keep_saving, port, args.items, args.saves, start) for p in people
            ]
            crowded = page_times(port, lambda _: not all(saver.done() for saver in saving))
            took = time.perf_counter() - began
        finally:
            over.set()
        for saver in saving:
            saver.result()
        solves = solving.result()
    saves, sent = [s for person in people for s in person.seconds], len(people) * args.saves
    print(f"{SOLVE_PEOPLE}x{SOLVE_ITEMS} solves answered: {sum(solves)} of {len(solves)}")
    print(f"saves acknowledged: {len(saves)} of {sent} in {took:.1f} s, {len(saves) / took:.0f}/s")
    print(f"a save: {summary(saves)}")
    print(f"front page during the solve: {summary(alone)}")
    print(f"front page during the solve and the saves: {summary(crowded)}")
    return all(solves) and len(saves) == sent


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=200)
    parser.add_argument("--items", type=int, default=100)
    parser.add_argument("--saves", type=int, default=10, help="by each person, without a pause")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder) / "load.db"
        with server(data) as port:
            people = enrol(port, args.people, args.items)
            carried = load(port, people, args)
        with server(data) as port:
            lost = sum(person.stored(port) != person.acknowledged for person in people)
    print(f"people whose last save was lost after kill -9: {lost} of {len(people)}")
    return 0 if carried and not lost else 1


if __name__ == "__main__":
    sys.exit(main())
