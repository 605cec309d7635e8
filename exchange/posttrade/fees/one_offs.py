"""The fees that are owed once, for something that happened."""

from collections.abc import Iterable

from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange.posttrade.fees.facts import Occasion
from exchange.posttrade.fees.kinds import SHAPES, Cycle
from exchange.posttrade.fees.ledger import Ledger, sentences
from exchange.posttrade.models import Charge


def charge(ledger: Ledger, occasions: Iterable[Occasion]) -> None:
    fees = [fee for fee, shape in SHAPES.items() if shape.cycle == Cycle.ONE_OFF]
    known = set(Charge.objects.filter(fee__in=fees).values_list("organisation", "key"))
    for each in occasions:
        key = f"{each.fee}:{each.market}:{each.reference}"
        tariff = ledger.schedule.tariff(each.market, each.fee, each.day)
        if tariff and (each.organisation_id, key) not in known:
            ledger.charge(
                each.organisation_id,
                tariff,
                tariff.price(relieved=each.relieved),
                key=key,
                arose_on=each.day,
                heading=_("One-off fees"),
                subject=localize(each.day),
                working=sentences(each.detail, tariff if each.relieved else ""),
                detail=each.detail,
            ).save()
