"""What `divide` wrote, and the JSON that people write by hand."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

from evenhand.errors import InputError, quoted
from evenhand.formats.allocations.tally import Tally
from evenhand.formats.json_values import parse_json
from evenhand.formats.tables.grid import SourceRow
from evenhand.formats.typed import typed_amount
from evenhand.instance.term_checks import signed_amount

STATEMENT_SHEET, RECORD_SHEET = "Statement of account", "Record"
# The `kind` of a row that does not hand out an item.
CASH, SOLD, MONEY, ROUNDING, TOTAL, TERMS = "cash", "sold", "money", "rounding", "total", "terms"
NOTE, RENT = "note", "rent"


def read_json(value: Any, tally: Tally) -> None:
    if isinstance(value, dict) and isinstance(value.get("result"), dict):
        value = value["result"]  # A line of a batch's answers.
    if isinstance(value, list):
        value = {"agents" if all(isinstance(e, dict) for e in value) else "bundles": value}
    if not isinstance(value, dict):
        raise InputError("a JSON allocation must be a result, or {person: [items]}")
    agents = value.get("agents")
    is_result = isinstance(agents, list) and any(isinstance(agent, dict) for agent in agents)
    extra = {
        key: value.pop(key)
        for key in ("bundles", "allocation", "money", "sold", "terms", "digest")
        if key in value and (is_result or not (key in tally.people or key in tally.items))
    }
    if is_result or agents == []:
        _read_records(value["agents"], tally)
    else:
        _read_bundles(extra.get("bundles", extra.get("allocation", value)), tally)
    for person, amount in _mapping(extra.get("money") or {}, '"money"').items():
        _pay(str(person), amount, tally)
    sold = extra.get("sold") or []
    for item in _names('"sold"', list(sold) if isinstance(sold, dict) else sold):
        what = f"the price of {quoted(item)}"
        tally.sell(
            '"sold"', item, signed_amount(sold[item], what) if isinstance(sold, dict) else None
        )
    tally.recorded.terms = dict(_mapping(extra.get("terms") or {}, '"terms"'))
    tally.recorded.digest = extra.get("digest")


def is_ledger(headings: list[str]) -> bool:
    """Whether these head a table that `divide` wrote under terms."""
    return {"person", "item", "kind"} <= set(map(_key, headings))


def read_ledger(rows: Iterable[SourceRow], tally: Tally, *, items: bool = True) -> None:
    """The first row has the headings. Without `items`, only the amounts are read."""
    (_, headings), *body = rows
    terms = []
    for number, cells in body:
        place, row = f"row {number}", dict(zip(map(_key, headings), cells, strict=False))
        person, item, kind = row["person"], row["item"], _key(row["kind"])
        _read_amount(place, row, kind, tally)
        if kind == TERMS:
            terms.append(row.get("note", ""))
        elif items and kind == SOLD and not person.strip():
            tally.sell(place, item)
        elif items and kind not in (CASH, MONEY, RENT, ROUNDING, TOTAL, NOTE) and (item or person):
            tally.add(place, person, item)
    read_terms(terms, tally)


def _read_amount(place: str, row: dict[str, str], kind: str, tally: Tally) -> None:
    money_in, money_out = (_typed(row.get(key, ""), place) for key in ("money_in", "money_out"))
    amount = Fraction((money_in or 0) - (money_out or 0))
    if kind == CASH:
        tally.recorded.cash = amount
    elif kind == SOLD and not (money_in is money_out is None):
        tally.recorded.sales[tally.item(place, row["item"])] = amount
    elif kind == MONEY:
        tally.pay(place, row["person"], -amount)
        with suppress(InputError):  # A spreadsheet may have made a date of it.
            exact = signed_amount(row.get("exact", ""), "exact")
            tally.recorded.exact[tally.person(place, row["person"])] = exact


def read_terms(pieces: list[str], tally: Tally) -> None:
    """JSON that was cut into pieces to fit in cells, each between angle brackets."""
    if pieces:
        try:
            terms = parse_json("".join(piece.strip()[1:-1] for piece in pieces))
        except InputError:
            raise InputError("the recorded terms are damaged; delete their rows") from None
        tally.recorded.terms = dict(_mapping(terms, "the recorded terms"))


def _key(heading: str) -> str:
    return "_".join(heading.lower().split())


def _typed(text: str, place: str) -> Fraction | None:
    if (amount := typed_amount(text)) is None and text.strip():
        raise InputError(f"{place}: {quoted(text)} is not an amount such as 1200.50")
    return amount


def _mapping(value: Any, what: str) -> Mapping[Any, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{what} must be a JSON object, not {quoted(value)}")
    return value


def _read_bundles(bundles: Any, tally: Tally) -> None:
    if isinstance(bundles, list):
        bundles = dict(enumerate(bundles))
    for key, entry in _mapping(bundles, "the bundles").items():
        if isinstance(entry, dict):
            _read_records([{"name": key, "items": [], **entry}], tally)
        elif str(key) in tally.items and (entry is None or tally.is_holder(str(entry))):
            tally.give(f"the entry for {quoted(key)}", "" if entry is None else str(entry), key)
        else:
            _give_all(f"the bundle of {quoted(key)}", str(key), entry, tally)


def _read_records(records: list[Any], tally: Tally) -> None:
    for number, record in enumerate(records, 1):
        fields = record if isinstance(record, dict) else {}
        holders = [fields[key] for key in ("name", "person", "heir", "agent") if key in fields]
        if not holders or not fields.keys() & {"items", "item", "room"}:
            raise InputError(f'entry {number} must have a "name" and "items"')
        holder = "" if holders[0] is None else str(holders[0])
        bundle = fields.get("items", []) or [fields[k] for k in ("item", "room") if k in fields]
        _give_all(f"the bundle of {quoted(holders[0])}", holder, bundle, tally)
        for key in ("money", "rent"):
            if fields.get(key) is not None:
                _pay(holder, fields[key], tally)


def _names(place: str, bundle: Any) -> list[str]:
    if not isinstance(bundle, list) or not all(type(item) in (str, int) for item in bundle):
        raise InputError(f"{place} must be a list of the names of items")
    return list(map(str, bundle))


def _give_all(place: str, holder: str, bundle: Any, tally: Tally) -> None:
    items = _names(place, bundle)
    tally.check_holder(place, holder)
    for item in items:
        tally.give(place, holder, item)


def _pay(holder: str, amount: Any, tally: Tally) -> None:
    place = f"the money of {quoted(holder)}"
    tally.pay(place, holder, signed_amount(amount, place))
