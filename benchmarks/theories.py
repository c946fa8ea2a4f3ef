"""How long theories take to check and recheck: python benchmarks/theories.py [--quick]

It works on a temporary copy of claims/, with a cache of its own. `--quick` leaves out the two whole checks.
"""

import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from verify import load

CLAIMS = Path(__file__).parents[1] / "claims"
HEADLINE = "cor:vertex-weighted-matching"
EDITED = ("lem:matching-ocs-basic", "thm:stochastic-ocs", HEADLINE)


def processor_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(title, *words):
    start, used = time.perf_counter(), processor_seconds()
    done = subprocess.run([sys.executable, "-m", "verify", *map(str, words)], capture_output=True)
    wall, processor = time.perf_counter() - start, processor_seconds() - used
    print(f"{title}: {wall:.1f} s, {processor:.1f} s of CPU, exit status {done.returncode}", flush=True)
    return wall


def edit_proof(folder, claim_id):
    """Adds a space to the proof. The cache goes by its text, so the proof is searched again."""
    pattern = re.compile(rf'id "{re.escape(claim_id)}".*?\n(?:lemma|theorem) .*?\bby ', re.DOTALL)
    for path in folder.rglob("*.thy"):
        text, count = pattern.subn(lambda match: match[0] + " ", path.read_text("utf-8"), count=1)
        if count:
            path.write_text(text, "utf-8")
            return
    sys.exit(f"no theory proves {claim_id}")


def main():
    with tempfile.TemporaryDirectory() as scratch:
        folder, proof = Path(scratch, "claims"), Path(scratch, "proof.json")
        shutil.copytree(CLAIMS, folder)
        os.environ["SOCS_VERIFY_CACHE"] = str(Path(scratch, "cache"))
        os.environ["PYTHONPYCACHEPREFIX"] = str(Path(scratch, "bytecode"))  # an installed toolkit is compiled too
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        subprocess.run([sys.executable, "-c", "import verify.online"], check=True)  # loading claims compiles to no file
        check = ("check", "--claims", folder, "--jobs", 2)
        if "--quick" in sys.argv:
            measure("check of the edited lemmas, cold", *check, *EDITED)
        else:
            measure("check, cold", *check)
            measure("check, warm", *check)
        for claim_id in EDITED:
            edit_proof(folder, claim_id)
            measure(f"check {claim_id}, after an edit", *check, claim_id)
        seconds = 0.0
        for claim_id in (claim_id for headline in load(folder).headlines for claim_id in headline.claims):
            measure(f"check {claim_id} --proof", *check, claim_id, "--proof", proof)
            seconds += measure("  replay of that proof", "replay", proof)
        print(f"replay of all ratios: {seconds:.1f} s")


if __name__ == "__main__":
    main()
