from gasrad_cli import runs
from gasrad_cli.commands.options import CaseFiles, Encoding, Quiet


def check(cases: CaseFiles, quiet: Quiet = False, encoding: Encoding = None) -> None:
    """Validate case files without calculating, and say what each can run.

    Example: gasrad check cases/flue-duct.yaml
    """
    runs.inspection.check_cases(cases, quiet, encoding)
