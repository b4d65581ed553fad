"""Small screens, and what axe-core and a keyboard find on a page."""

from axe_playwright_python.base import AXE_SCRIPT

_TOUCH = {"has_touch": True, "is_mobile": True}
PHONE = {"viewport": {"width": 390, "height": 844}} | _TOUCH
TABLET = {"viewport": {"width": 820, "height": 1180}} | _TOUCH
WCAG = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]


def violations(frame, within="html", without=()):
    """Where a page or a frame breaks WCAG 2.1 A or AA, as lines. The frames inside it need a call of their own."""
    frame.evaluate(f"() => {{ if (!window.axe) {{ {AXE_SCRIPT}\n }} }}")
    found = frame.evaluate(
        "([context, runOnly]) => axe.run(context, { runOnly, iframes: false, resultTypes: ['violations'] })",
        [{"include": [within], "exclude": list(without)}, WCAG],
    )
    assert found["passes"], "axe found nothing to check"
    return [
        f"{rule['id']}: {node['html'][:200]} {node['failureSummary']}"
        for rule in found["violations"]
        for node in rule["nodes"]
    ]
