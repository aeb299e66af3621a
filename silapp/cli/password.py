import argparse

from silapp.calc.messages import Refusal
from silapp.cli.setup import open_database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("username", metavar="USERNAME")


def run(arguments: argparse.Namespace) -> int:
    open_database()
    from silapp.accounts.first_logins import set_generated_password
    from silapp.accounts.models import User

    user = User.objects.filter(username__iexact=arguments.username).first()
    if user is None:
        raise Refusal(f"there is no user “{arguments.username}”")
    print(set_generated_password(user))
    return 0
