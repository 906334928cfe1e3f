import pytest
from web.visitors import PASSWORD, Visitor, organise, serving

from evenhand.errors import InputError
from evenhand.web import limits
from evenhand.web.address import Address
from evenhand.web.rates import Allowance, client_key
from evenhand.web.refusal import Refusal


@pytest.mark.parametrize("path", ["/", "/quick", "/static/app.js", "/openapi.json", "/person/x"])
def test_every_response_has_the_headers(origin, path):
    headers = Visitor(origin).get(path).headers
    assert "default-src 'none'" in headers["content-security-policy"]
    assert "unsafe" not in headers["content-security-policy"]
    assert headers["referrer-policy"] == "no-referrer"
    assert headers["cache-control"] == "no-store"


@pytest.mark.parametrize(
    "headers",
    [
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
        {"Origin": "https://elsewhere.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
)
def test_a_post_from_another_site_is_refused(origin, headers):
    organiser = organise(origin)
    assert organiser.post("/delete", headers=headers).status_code == 403
    assert organiser.get(headers=headers).status_code == 200
    assert organiser.post("/delete", headers={"Origin": origin}).status_code == 200


def test_a_foreign_host_is_refused(origin):
    def status(host):
        return Visitor(origin).get("/", headers={"Host": host}).status_code

    assert {status(host) for host in ("localhost:1", "[::1]:8000", "127.0.0.1")} == {200}
    foreign = ("elsewhere.example", "localhost.example", "x@localhost", "192.0.2.1", "")
    assert set(map(status, foreign)) == {400}


def test_addresses():
    assert Address("0.0.0.0").accepts("192.0.2.1:8000")
    assert not Address("0.0.0.0").accepts("elsewhere.example")
    assert Address.checked("::1", "HTTPS://Divide.example:443/").url == "https://divide.example"
    with pytest.raises(InputError, match="nothing after"):
        Address.checked("::1", "https://divide.example/under")


def test_behind_a_proxy_links_and_cookies_are_for_tls(tmp_path):
    with serving(tmp_path / "db", "https://divide.example") as origin:
        organiser = organise(origin)
        proxied = {"Host": "divide.example", "Origin": "https://divide.example"}
        assert "https://divide.example/person/" in organiser.get(headers=proxied).text
        ann = organiser.people()[0]
        claim = ann.post("/claim", {"password": PASSWORD}, headers=proxied, follow_redirects=False)
    cookie = claim.headers["set-cookie"]
    assert all(part in cookie for part in ("Secure", "HttpOnly", "SameSite=lax", ann.path))


def test_a_large_body_is_refused_whether_or_not_it_says_so(origin):
    ann, body = organise(origin).people()[0], b"x" * (limits.LARGEST_FORM + 1)
    assert ann.post("/claim", content=body).status_code == 413
    assert ann.post("/claim", content=iter([body])).status_code == 413


def test_guessing_a_password_is_slowed(origin):
    ann = organise(origin).people()[0].claim()
    guesser = ann.other_device()
    tries = [guesser.post("/sign-in", {"password": "x"}) for _ in range(11)]
    assert tries[-1].status_code == 429
    assert int(tries[-1].headers["retry-after"]) > 0
    assert ann.send([1, 2, 3]).status_code == 200


@pytest.mark.parametrize("rate", ["REQUESTS", "NEW_DIVISIONS"])
def test_rates_are_limited(tmp_path, monkeypatch, rate):
    monkeypatch.setattr(limits, rate, limits.Rate(2, 0.001))
    with serving(tmp_path / "db") as origin:
        lists = {"people": "a,b", "items": "c"}
        posts = [Visitor(origin).post("/new", lists, follow_redirects=False) for _ in range(3)]
    assert [post.status_code for post in posts] == [303, 303, 429]


def test_an_allowance_refills_and_is_kept_for_each_client():
    now = [0]
    allowance = Allowance(limits.Rate(1, 2), lambda: now[0])
    allowance.take(client_key(("2001:db8::1", 1)))
    allowance.take(client_key(("192.0.2.1", 1)))
    with pytest.raises(Refusal, match="30 seconds"):
        allowance.take(client_key(("2001:db8::2", 1)))
    now[0] = 30
    allowance.take(client_key(("2001:db8::2", 1)))
