"""Reads of this app, one module a topic. Surveys are needed everywhere."""

from intensity.selectors.surveys import (
    facts_of,
    nearest_household_counts,
    place_result,
    policy_of,
    results_at,
    results_in,
    rules_of,
    survey_of,
    with_place_count,
)

__all__ = [
    "facts_of",
    "nearest_household_counts",
    "place_result",
    "policy_of",
    "results_at",
    "results_in",
    "rules_of",
    "survey_of",
    "with_place_count",
]
