"""The pages that are mostly lists: constants, families and failures."""

from collections.abc import Iterator, Sequence

from verify.checks.results import ConstantResult, Problem
from verify.checks.verdicts import weakest
from verify.report import wording
from verify.report.blocks import Block, Bullets, Code, Heading, Paragraph, Table, Text, joined
from verify.report.pages.claims import evidence_blocks
from verify.report.pages.context import Context, verdict


def ordered_constants(context: Context) -> list[ConstantResult]:
    return sorted(context.results.constants, key=lambda result: (result.constant.beyond, result.constant.line or 0))


def value(result: ConstantResult) -> str:
    return result.value + f" (printed: {result.constant.printed})" * (result.value != result.constant.printed)


def arithmetic(context: Context, result: ConstantResult) -> Text:
    """The verdict on the constant, with all that its claim rests on."""
    if result.verdict is None:
        return ""
    return verdict(weakest([result.verdict, *(r.overall for r in context.named([result.constant.claim or ""]))]))


def constant_blocks(context: Context) -> Iterator[Block]:
    rows = [
        (
            Code(result.constant.name),
            str(result.constant.line or ""),
            [context.prose(result.constant.text), " (beyond the paper)" * result.constant.beyond],
            value(result),
            wording.enclosure(result),
            wording.margin(result),
            joined([arithmetic(context, result), context.links(context.named([result.constant.claim or ""]))]),
        )
        for result in ordered_constants(context)
    ]
    if rows:
        yield Table(("Constant", "Line", "Role", "Value", "The argument gives", "Margin", "Arithmetic"), rows)
    definitions = [
        joined(
            [
                context.typeset.definition(item.formula),
                context.prose(item.text),
                f"line {item.line}" if item.line else "",
            ],
            "; ",
        )
        for item in sorted(context.library.definitions.values(), key=lambda item: item.line or 0)
    ]
    if definitions:
        yield Heading("Definitions")
        yield Bullets(definitions)


def family_blocks(context: Context) -> Iterator[Block]:
    families = context.results.families
    rows = [
        (Code(family.name), "random only" if size is None else f"{size:,}", context.prose(family.description))
        for family, size in families
    ]
    if rows:
        yield Paragraph(
            f"At the {'thorough' if context.results.thorough else 'default'} sizes, the families have "
            f"{wording.plural(sum(size or 0 for _, size in families), 'member')}. A repeat within a family counts "
            "once, and a member of two families counts in each. A check counts only those that meet its hypotheses."
        )
        yield Table(("Family", "Members", "Description"), rows)


def failure_line(context: Context, problem: Problem) -> Text:
    subject = context.links(context.named([problem.subject])) or problem.subject
    return joined([[subject, ", ", verdict(problem.verdict)], problem.message], ": ")


def failure_blocks(context: Context, problems: Sequence[Problem]) -> Iterator[Block]:
    printed = {id(evidence) for result in context.remarks for evidence in result.printed}
    for problem in problems:
        yield Paragraph(failure_line(context, problem))
        if evidence := problem.evidence:
            typeset = context.as_printed if id(evidence) in printed else context.typeset
            library = context.library.as_printed if id(evidence) in printed else context.library
            yield from evidence_blocks(evidence, typeset.check(evidence.check), typeset, library.scope)
