import argparse
import json

from silapp.cli.setup import set_up_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", choices=["study", "api"], help="JSON Schema of a study, or OpenAPI")


def run(arguments: argparse.Namespace) -> int:
    set_up_django()
    from silapp.api.routes import description
    from silapp.exchange.schema import json_schema

    print(json.dumps(json_schema() if arguments.name == "study" else description(), indent=1, ensure_ascii=False))
    return 0
