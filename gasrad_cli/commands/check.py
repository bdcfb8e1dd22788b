from gasrad_cli.commands.deliver import show_line
from gasrad_cli.commands.options import CaseFiles, Encoding, Quiet
from gasrad_cli.errors import InputError


def check(cases: CaseFiles, quiet: Quiet = False, encoding: Encoding = None) -> None:
    """Validate case files without calculating, and say what each can run.

    Example: gasrad check cases/flue-duct.yaml
    """
    from gasrad_cli.analyses.catalogue import supported_commands
    from gasrad_cli.cases.reader import read_case

    faults: list[str] = []
    for path in cases:
        try:
            case = read_case(path, encoding=encoding)
            commands = supported_commands(case)
        except InputError as error:
            faults += error.args
            continue
        if not quiet:
            show_line(f"{path}: ok, {case.points} point{'s' * (case.points > 1)}; runs {', '.join(commands)}")
    if faults:
        raise InputError(*faults)
