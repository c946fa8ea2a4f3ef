"""The `compare` command: several online algorithms on the same arrivals."""

import argparse
import json
from dataclasses import replace
from pathlib import Path

from verify.cli import run as one
from verify.online.evaluation.comparison import compare
from verify.online.evaluation.summary import as_json, as_table
from verify.report.comparison import require_plot_file, write_plot


def add_arguments(parser: argparse.ArgumentParser) -> None:
    one.add_arguments(parser, default="all that suit the problem; repeat the option to name several")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw the ratios, as .svg, .png or .pdf")


def run(arguments: argparse.Namespace) -> int:
    if arguments.plot:
        require_plot_file(arguments.plot)
    of_files: list[str] = []
    with one.studying(arguments, of_files) as study:
        comparison = compare(study, arguments.algorithm or ())
    warnings = [*of_files, *comparison.warnings, *one.foresight(arguments, comparison.runs)]
    warnings = list(dict.fromkeys([*warnings, *(warning for run in comparison.runs for warning in run.warnings)]))
    one.print_warnings(warnings)
    runs = [
        replace(run, warnings=(*of_files, *one.foresight(arguments, [run]), *run.warnings)) for run in comparison.runs
    ]
    if arguments.json:
        print(json.dumps({"runs": [as_json(run) for run in runs], "warnings": warnings}, indent=2))
    else:
        print(as_table(runs))
    if arguments.plot:
        write_plot(arguments.plot, runs)
    return 0
