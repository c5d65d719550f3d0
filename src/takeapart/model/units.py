"""The time units whose length is known."""

_SPELLINGS = {
    1: ("s", "sec", "secs", "second", "seconds", "秒"),
    60: ("min", "mins", "minute", "minutes", "分", "分钟"),
    3600: ("h", "hr", "hrs", "hour", "hours", "小时"),
}


def seconds_in(time_unit: str | None) -> int | None:
    """How many seconds one `time_unit` lasts, or None unless it is a spelling of s, min or h."""
    word = (time_unit or "").strip().casefold()
    return next((seconds for seconds, spellings in _SPELLINGS.items() if word in spellings), None)
