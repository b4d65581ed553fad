"""What each of the paper's studies asks, in a manager's words."""

from typing import NamedTuple

from planner.model.messages import Message, message


class Question(NamedTuple):
    """What a study asks, and what its chart shows."""

    asks: Message
    shows: Message


# By the study's name, in the order in which they are run.
QUESTIONS = {
    "violation-by-swap": Question(
        message("studies_page.swaps", "How does the overtime go away?"),
        message("studies_page.swaps_shows", "A line for each driver shows the minutes over the limit after each swap."),
    ),
    "traffic-by-hour": Question(
        message("studies_page.traffic", "When is traffic slowest?"),
        message("studies_page.traffic_shows", "The charts show each hour's mean speed, and how much trips differ."),
    ),
    "before-and-after-by-hour": Question(
        message("studies_page.hours", "Does swapping help at every hour?"),
        message(
            "studies_page.hours_shows",
            "Bars show the late drivers and the overtime in each hour's traffic, before and after.",
        ),
    ),
    "sorted-against-random": Question(
        message("studies_page.order", "Does it matter who hands over first?"),
        message(
            "studies_page.order_shows",
            "The paper makes the nearest hand-overs first (sorted). That is set beside a random order, and "
            "beside going through the list only once (single pass).",
        ),
    ),
    "limit-sweep": Question(
        message("studies_page.sweep", "What would another limit do?"),
        message(
            "studies_page.sweep_shows", "Lines show how even the days are at each limit, and the swaps that it takes."
        ),
    ),
    "best-limit-by-hour": Question(
        message("studies_page.best", "How short could the longest day be?"),
        message(
            "studies_page.best_shows",
            "Each point is an hour's best limit: the lowest into which Phase II fits everybody.",
        ),
    ),
    "through-the-day": Question(
        message("studies_page.through", "Does a plan hold as traffic changes?"),
        message(
            "studies_page.through_shows",
            "Plans made on one hour's traffic are timed through the whole day, beside the optimiser's.",
        ),
    ),
}
