"""`stepsolver serve`."""

import click

from stepsolver.extras import import_extra


@click.command("serve")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    help="Port on 127.0.0.1; 0 takes any free one.",
)
@click.option(
    "--time-limit",
    type=click.IntRange(1, 3600),
    default=30,
    show_default=True,
    help="Seconds of work allowed for one request.",
)
def serve_command(port: int, time_limit: int) -> None:
    """Start the tutor page: solve, check and practise in a browser."""
    import_extra("flask", "web", "The tutor page")
    from stepsolver.tutor.server import HOST, listening

    with listening(port, time_limit) as server:
        click.echo(f"The tutor is at http://{HOST}:{server.port}/ (Ctrl+C stops it).", err=True)
        server.serve_forever()
