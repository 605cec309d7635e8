"""What a US issuer of shares adds. Detailed Rules I § 3a and § 14a are numbered alike."""

from listings.requirements import attachments as attach
from listings.requirements import declarations as declare
from listings.requirements import facts
from listings.requirements.paragraphs import Asked
from listings.scope import Answers


def is_restricted(answers: Answers) -> bool:
    return bool(answers.get("us_issuer")) and answers.get("us_restriction") not in (None, "none")


def us_statement(paragraph: str, answers: Answers, *, with_firm: bool) -> Asked:
    yield f"{paragraph}(1)", [facts.US_ISSUER]
    if not answers.get("us_issuer"):
        return
    statement = attach.US_JOINT_STATEMENT if with_firm else attach.US_STATEMENT
    responsibility = declare.US_JOINT_RESPONSIBILITY if with_firm else declare.US_RESPONSIBILITY
    yield f"{paragraph}(1)(a)", [facts.US_RESTRICTION, facts.US_LEGAL_BASIS, statement]
    yield f"{paragraph}(2)", [responsibility]
    if is_restricted(answers):
        yield f"{paragraph}(1)(b)", [declare.US_CLASS_REQUEST]
        yield f"{paragraph}(3)(a)", [facts.US_DETAILS, declare.US_STILL_TRANSFERABLE]
        yield f"{paragraph}(3)(b)", [declare.US_PAPER_SHARES]
        yield f"{paragraph}(3)(c)", [facts.US_EXPIRY]
        yield f"{paragraph}(3)(d)", [declare.US_UPDATES]
