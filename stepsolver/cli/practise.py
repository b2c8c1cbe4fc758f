"""`stepsolver practise`."""

import shutil

import click

from stepsolver.errors import InputError

_NARROWEST, _WIDEST = 60, 100


@click.command("practise")
@click.argument("topic", required=False)
@click.option("--seed", type=int, help="The problem's number, to get the same one again.")
def practise_command(topic: str | None, seed: int | None) -> None:
    """Answer a fresh problem step by step, with hints. Without a TOPIC, list the topics."""
    from stepsolver.tutor.terminal import converse, topic_list
    from stepsolver.tutor.topics import fresh_seed

    if topic is None:
        if seed is not None:
            raise InputError("it needs a topic. `stepsolver practise` lists them.", "seed")
        click.echo(topic_list())
        return
    width = min(max(shutil.get_terminal_size().columns - 1, _NARROWEST), _WIDEST)
    converse(topic, fresh_seed() if seed is None else seed, input, click.echo, width)
