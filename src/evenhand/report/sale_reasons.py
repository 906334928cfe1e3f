"""Why a wanted item is sold and what would keep it, and the envy that comes of not selling."""

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING

from evenhand.formats.text import counted
from evenhand.report.case import Case
from evenhand.report.wording import item_label, item_list, person_label

if TYPE_CHECKING:
    from evenhand.settlement import Explanation, Keeping, Sale

# Each reason works all the payments out afresh, in time that grows with the people squared or more.
_MOST_PEOPLE, _MOST_SALES = 40, 30
_MOST_ON_THE_FIRST_SCREEN = 3
# A sale is dear if it loses this part of the item's price, or of all that is divided.
_OF_THE_PRICE, _OF_THE_WHOLE = Fraction(1, 4), Fraction(1, 100)
_HINDRANCES = {
    "debts": "the debts could not be paid",
    "loses": "someone else would do worse than if all that has a price were sold",
    "envied": "money would have to go to someone who is envied",
    "beyond_an_item": "someone's envy would come to more than any one item",
    "envy": "the largest envy would grow by {}",
}


def dear_sales(case: Case, why: "Explanation") -> Iterator[str]:
    whole = min(person.total for person in case.audit.standings)
    dear = [
        sale
        for sale in why.sales.wanted()
        if sale.value > sale.price
        and sale.value - sale.price >= min(_OF_THE_PRICE * sale.price, _OF_THE_WHOLE * whole)
    ]
    told = dear[:_MOST_ON_THE_FIRST_SCREEN]
    for sale in told:
        payment = f" {_payment(case, why.sales.keeping(sale))}" if _is_small(case) else ""
        yield _sold(case, sale) + payment
    if rest := [sale.item for sale in dear[len(told) :]]:
        yield f"Also sold for much less than someone's value: {item_list(rest, 5)}."


def kept_for_envy(case: Case, why: "Explanation") -> Iterator[str]:
    witness = case.audit.witnesses["envy_free"]
    assert witness.person is not None and witness.envies is not None
    selling = why.sales.selling(witness.person, witness.envies) if _is_small(case) else None
    if not (selling and selling.loss):
        return
    are, them = ("are", "them") if selling.items[1:] else ("is", "it")
    envy = f"the largest envy, of {case.currency(case.audit.largest_envy)}"
    effect = f"cut {envy}, to {case.currency(selling.envy)}" if selling.envy else f"end {envy}"
    yield (
        f"Some envy remains because {item_list(selling.items, 4)} {are} not sold. Selling {them} "
        f"would {effect}{',' * (not selling.envy)} but fetch {case.currency(selling.loss)} less "
        f"than the highest value put on {them}."
    )


def sale_reasons(case: Case, why: "Explanation") -> Iterator[str]:
    wanted = why.sales.wanted()
    told = wanted[:_MOST_SALES] if _is_small(case) else []
    for sale in told:
        keeping = why.sales.keeping(sale)
        yield f"{_sold(case, sale)} {_hindrance(case, sale, keeping)}{_payment(case, keeping)}"
    if told:
        yield (
            "Each of those payments supposes that the other items stay where they are, and that "
            "the money is shared out afresh."
        )
    if rest := wanted[len(told) :]:
        loss = case.currency(sum((sale.value - sale.price for sale in rest), Fraction(0)))
        yield (
            f"Sold although wanted, for {loss} less than the highest values: "
            f"{counted(len(rest), 'other item' if told else 'item')}."
        )
    explained = {sale.item for sale in wanted}
    if unwanted := [item for item in case.audit.sold if item not in explained]:
        them = "them" if unwanted[1:] else "it"
        yield f"Sold because nobody would take {them} at the price: {item_list(unwanted)}."


def _is_small(case: Case) -> bool:
    return len(case.audit.standings) <= _MOST_PEOPLE


def _sold(case: Case, sale: "Sale") -> str:
    net = ", both after its debt" * bool((case.instance.terms.owed_on or {}).get(sale.item))
    return (
        f"{item_label(sale.item)} is sold for {case.currency(sale.price)}, although "
        f"{person_label(sale.person)} values it at {case.currency(sale.value)}{net}."
    )


def _hindrance(case: Case, sale: "Sale", keeping: "Keeping") -> str:
    if keeping.hindrance is None:
        return ""
    harm = _HINDRANCES[keeping.hindrance].format(case.currency(keeping.more_envy))
    if keeping.more_envy > (loss := sale.value - sale.price) > 0:
        harm += f", which is more than the {case.currency(loss)} that the sale loses"
    return f"If {person_label(keeping.person)} kept it and nobody paid more than they can, {harm}. "


def _payment(case: Case, keeping: "Keeping") -> str:
    name, payment, limit = person_label(keeping.person), keeping.payment, keeping.limit
    if payment is None:
        return f"No payment from {name} alone would keep it."
    if payment <= 0:
        return f"{name} could keep it, and then receive {case.currency(-payment)} in all."
    said = f"{name} could keep it by paying in {case.currency(payment)} in all"
    if keeping.hindrance is None or limit is None:
        return f"{said}."
    return f"{said}, but can pay {f'only {case.currency(limit)}' if limit else 'nothing'}."
