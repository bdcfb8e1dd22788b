import csv
import multiprocessing
import os
import shlex
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

from tests.examples import copy_quick_cases
from tests.support import CASES, FURNACE, GASRAD, changed, column


def write(name, text=FURNACE):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)


def files(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in Path(folder).rglob("*")
        if path.is_file()
    }


def summary():
    return list(csv.DictReader(Path("out/summary.csv").read_text(encoding="utf-8").splitlines()))


def test_each_case_runs_what_it_supports(gasrad):
    write("in/a.yaml", "name: ../../escape\n" + FURNACE)
    write("in/deep/er/b.v2.YML", FURNACE.partition("surfaces")[0])
    write("in/.hidden/c.yaml", "not a case")
    assert gasrad("batch in --out out").code == 0
    results = {
        "a.emissivity.csv",
        "a.balance.csv",
        "a.wall.csv",
        "deep/er/b.v2.emissivity.csv",
        "summary.csv",
    }
    assert set(files("out")) == results
    assert files("out")["a.balance.csv"].decode() == gasrad("balance in/a.yaml --csv -").out
    assert [(row["case"], row["status"], row["gas_temperature_K"]) for row in summary()] == [
        ("a.yaml", "ok", "1273"),
        ("deep/er/b.v2.YML", "ok", "1273"),
    ]


def test_the_results_do_not_depend_on_the_jobs(gasrad, request):
    # Only a forked worker has this process's settings.
    if multiprocessing.get_start_method() == "fork":
        request.getfixturevalue("coarse_methods")
    copy_quick_cases(Path("cases"))
    # The workers go first. What they remember ends with them, so each run does all its work.
    for jobs in "31":
        assert gasrad(f"batch cases --out {jobs} --jobs {jobs} -q").code == 0
    assert files("1") == files("3")
    assert len(files("1")) > 25


def test_cases_that_take_their_steps_together_have_the_results_of_each_alone(gasrad, monkeypatch):
    monkeypatch.setattr("gasrad_cli.runs.batch.folder._LOTS_PER_PROCESS", 1)
    cases = {
        "a": FURNACE,
        "b-longer": changed(FURNACE, "1.75 m", "3 m"),
        "c-not-yaml": "gas: {",
        "d-swept": FURNACE + "sweep: [{beam_length: [1, 2]}]",
        "e-below-zero": changed(FURNACE, "below_gas: 200 K", "heat_flux: 9 MW/m2"),
        "f-warned": changed(FURNACE, "1 bar", "45 bar"),
        "g-gas-alone": FURNACE.partition("surfaces")[0],
        "h-no-area": changed(FURNACE, "area: 4 m2, ", ""),
        "i-leckner": FURNACE + "model: leckner",
    }
    results_alone = {}
    rows_alone = []
    for name, text in cases.items():
        write(f"in/{name}.yaml", text)
        gasrad("batch in --out out")
        results_alone |= files("out")
        rows_alone += summary()
        shutil.rmtree("in")
        shutil.rmtree("out")
    for name, text in cases.items():
        write(f"in/{name}.yaml", text)
    assert gasrad("batch in --out out --jobs 1").code == 1
    assert summary() == rows_alone
    assert column(rows_alone, "status").count("failed") == 3
    assert files("out") | {"summary.csv": b""} == results_alone | {"summary.csv": b""}


def test_a_bad_case_does_not_stop_the_rest_and_leaves_no_stale_result(gasrad):
    for name in "abc":
        write(f"in/{name}.yaml")
    gasrad("batch in --out out")
    write("in/a.yaml", changed(FURNACE, "area: 4 m2, ", ""))
    write("in/b.yaml", FURNACE.partition("surfaces")[0])
    outcome = gasrad("batch in --out out")
    assert outcome.code == 1
    assert "a.yaml:7: surfaces.load.area is missing" in outcome.err
    assert column(summary(), "status") == ["failed", "ok", "ok"]
    assert {name for name in files("out") if name[0] in "ab"} == {"b.emissivity.csv"}


def test_one_command_strict_and_clashing_names(gasrad):
    write("in/a.yaml", changed(FURNACE, "1273", "3500"))
    assert gasrad("batch in --out out --command bands").code == 0
    assert (set(files("out")), summary()[0]["status"]) == (
        {"a.bands.csv", "summary.csv"},
        "warning",
    )
    assert gasrad("batch in --out out --strict").code == 3
    write("in/a.yml")
    assert gasrad("batch in --out out").code == 1
    assert all("only in its extension" in message for message in column(summary(), "message"))


def test_a_batch_never_overwrites_or_removes_a_profile(gasrad):
    profile = (CASES / "hot-core-profile.csv").read_text()
    write("in/a.slab.csv", profile)
    write(
        "in/a.yaml",
        changed((CASES / "hot-core-slab.yaml").read_text(), "hot-core-profile.csv", "a.slab.csv"),
    )
    assert "would overwrite an input" in gasrad("batch in --out in").err
    assert Path("in/a.slab.csv").read_text() == profile


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("nowhere", "cannot list"),
        ("in --command balanse", "did you mean balance?"),
        ("in --model lekner", "did you mean leckner?"),
    ],
)
def test_bad_usage(gasrad, line, cause):
    write("in/a.yaml")
    outcome = gasrad(f"batch {line} --out out")
    assert (outcome.code, cause in outcome.err, Path("out").exists()) == (2, True, False)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_an_interrupted_batch_leaves_only_whole_files(gasrad, stop):
    for number in range(300):
        write(
            f"in/{number}.yaml",
            FURNACE + "sweep: [{gas.temperature: {from: 900, to: 1900, points: 2000}}]",
        )
    command = [GASRAD, "batch", "in", "--out", "out", "--jobs", "2", "--command", "balance"]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not list(Path("out").glob("*.csv")):
            time.sleep(0.01)
        process.send_signal(stop)
        # The pipe closes only when the workers have gone too.
        assert b"Traceback" not in process.communicate(timeout=120)[1]
    assert process.returncode != 0
    assert 0 < len(files("out")) < 300
    assert all(
        name.endswith(".balance.csv") and text.count(b"\n") == 4001
        for name, text in files("out").items()
    )


def test_the_makefile_example(gasrad, coarse_methods, shared_solutions, tmp_path, monkeypatch):
    folder = copy_quick_cases(tmp_path / "cases")
    monkeypatch.chdir(folder)
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS"))
    }

    def recipes(*more, program=GASRAD, check=True):
        command = ["make", "-j4", f"GASRAD={program}", *more]
        outcome = subprocess.run(
            command, env=environment, capture_output=True, text=True, check=check
        )
        lines = [line for line in outcome.stdout.splitlines() if line.startswith(program)]
        return [shlex.split(line.removeprefix(program)) for line in lines], outcome.returncode

    def make(check=True):
        lines, code = recipes(check=check)
        return [words[-1] for words in lines], code

    # The recipes run here, as a process for each would spend most of its time on starting.
    # With `true` for gasrad, the second task reads the rules that the first wrote.
    shares = [set(), set()]
    for task, (share, program) in enumerate(zip(shares, (GASRAD, "true"), strict=True)):
        lines, _ = recipes("--dry-run", "share", f"TASK={task}", "TASKS=2", program=program)
        for words in lines:
            assert gasrad("", *words).code == 0, words
            share.add(words[-1])
    assert (len(shares[0] | shares[1]), shares[0] & shares[1]) == (
        len(list(folder.glob("results/*.csv"))),
        set(),
    )
    assert {name[8:].partition(".")[0] for name in shares[0] | shares[1]} == {
        path.stem for path in CASES.glob("*.yaml")
    }
    assert make() == ([], 0)
    (folder / "flue-duct.yaml").touch()
    assert make() == (["results/flue-duct.balance.csv"], 0)
    # Each run of make reads every case, and this one's water takes seconds to load.
    (folder / "waste-heat-boiler.yaml").unlink()
    (folder / "flue-duct.yaml").write_text("surfaces: broken")
    assert make(check=False)[1] == make(check=False)[1] == 2


def test_make_takes_whatever_gasrad_reads(tmp_path):
    shutil.copy(CASES / "Makefile", tmp_path)
    names = ("short.yml", "two words.yaml", "it's 50% #1 $a:b [x].yaml", "below/-deep.yaml")
    for name in names:
        write(tmp_path / name)
    (tmp_path / "wide.yaml").write_text(
        FURNACE.replace("surfaces:", "Surfaces:"), encoding="utf-16"
    )
    command = ["make", "--no-print-directory", f"GASRAD={GASRAD}"]
    subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    made = {f"{name.rpartition('.')[0]}.balance.csv" for name in (*names, "wide.yaml")}
    assert set(files(tmp_path / "results")) == {*made, "rules.mk"}
    assert GASRAD not in subprocess.check_output(command, cwd=tmp_path, text=True)


def test_a_rule_depends_on_the_profile_that_its_case_reads(gasrad):
    shutil.copytree(CASES, "in")
    rule = "results/hot-core-slab.slab.csv: in/hot-core-slab.yaml in/hot-core-profile.csv\n"
    assert rule in gasrad("rules in").out
    write("in/a=b.yaml")
    assert "make cannot take a name with '='" in gasrad("rules in").err


def test_results_that_a_run_did_not_renew_are_named(gasrad):
    write("in/a.yaml")
    write("in/b.yaml")
    gasrad("batch in --out out --command balance,bands")
    write("out/mine.balance.csv", "my own notes")
    Path("in/b.yaml").unlink()
    named = [line.split()[1] for line in gasrad("batch in --out out").err.splitlines()]
    assert named == ["out/a.bands.csv", "out/b.balance.csv", "out/b.bands.csv"]
