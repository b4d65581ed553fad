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


def cut_off(page):
    """The labels that end in an ellipsis, and the page itself if it scrolls sideways."""
    return page.evaluate(
        """() => [...document.querySelectorAll('[data-testid="stMain"], button [data-testid="stMarkdownContainer"]')]
            .filter((box) => box.checkVisibility() && box.scrollWidth > box.clientWidth + 1)
            .map((box) => box.innerText.slice(0, 60))"""
    )


_CONTROLS = "a[href], button, input:not([type=file]), select, textarea, summary, iframe, [role=button]"
_MISSED = """([selector, within]) => [...document.querySelectorAll(`${within} :is(${selector})`)]
    .filter((control) => control.checkVisibility({ visibilityProperty: true }) && !control.matches(":disabled"))
    // Arrow keys move within a group of choices, and step a number.
    .filter((control) => !control.matches("[data-testid^=stNumberInputStep]") && !control.closest("[aria-hidden=true]"))
    .filter((control) => {
        const group = control.closest("[role=radiogroup], [role=toolbar], [role=tablist], [role=group]") ?? control;
        return ![...window.reached].some((each) => group.contains(each));
    })
    .map((control) => control.outerHTML.slice(0, 200))"""


def missed_by_tab(page, within="body", most=400):
    """Press Tab until the focus has gone round, and list the controls that it never reached. A trap fails."""
    page.evaluate("window.reached = new Set()")
    for _ in range(most):
        page.keyboard.press("Tab")
        # The focus takes many steps inside a frame, or a table.
        if page.evaluate(
            """() => {
                const now = document.activeElement, round = now !== window.lastReached && window.reached.has(now);
                window.reached.add((window.lastReached = now));
                return round;
            }"""
        ):
            return page.evaluate(_MISSED, [_CONTROLS, within])
    raise AssertionError(f"The focus is caught at {page.evaluate('document.activeElement.outerHTML')[:200]}")
