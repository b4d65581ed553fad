"""Sending a plan out from Hand out, and showing, withdrawing and replacing a driver's link."""

import datetime
from collections.abc import Callable
from html import escape

import streamlit as st

from planner.export.qr import qr_image
from planner.model.inputs import SavedPlan
from planner.model.messages import message, say
from planner.office import on_road, sending, since
from planner.office.desk import Desk
from planner.office.reach import reach
from planner.store.links import Link
from planner.ui.widgets import scripts, text


class SendingOut:
    """The open day's `links` by driver, and the widgets that work on them. `saved` is the plan in hand."""

    def __init__(self, desk: Desk, saved: SavedPlan) -> None:
        self.desk, self.saved, self.sent = desk, saved, desk.log.state.sent
        self.reach = reach(st.get_option("server.address"), st.context.url or "", st.get_option("server.baseUrlPath"))
        self.links: dict[str, Link] = {}
        with desk.saving():
            self.links = sending.links_of(desk.store, saved.day_id) if self.sent else {}

    @property
    def for_sheets(self) -> dict[str, str]:
        """The links to print, by driver. There are none unless phones can open them and would show this plan."""
        if self.sent != self.saved.id or not self.reach.for_phones:
            return {}
        return {name: self.reach.link(link.token or "") for name, link in self.links.items() if sending.is_open(link)}

    def button(self) -> None:
        """Offer to send the plan out, or say that it has been, and what phones need."""
        if self.sent == self.saved.id:
            text.callout(message("hand_out_page.sent", "This is the plan that was sent out."), "note")
            if self.reach.advice:
                text.callout(self.reach.advice, "note" if self.reach.for_phones else "warning")
            return
        if self.sent:
            text.callout(since.not_yet_sent(self.desk) or _OTHER_SENT)
        with self.desk.saving():
            if self.sent and sending.ignores_taps(self.desk.store, self.saved):
                text.callout(_UNDER_WAY)
        button, about = st.columns([1, 1.7], vertical_alignment="center", gap="xsmall")
        button.button(
            say("hand_out_page.send", "Send this plan out"),
            on_click=sending.send_plan_in_hand,
            args=(self.desk,),
            icon=":material/send:",
            type="primary",
            width="stretch",
        )
        about.caption(
            say("hand_out_page.send_again_about", "Drivers keep their links, and their phones change to this plan.")
            if self.sent
            else say("hand_out_page.send_about", "Each driver gets a link for their phone. Do this before you print.")
        )

    def link(self, driver: str) -> None:
        """Show a driver's link, with its QR code if a phone can open it."""
        if not (self.sent and self.reach.address):
            return
        link = self.links.get(driver)
        if not link and self.sent != self.saved.id:
            return
        with st.container(border=True, horizontal=True, wrap=False, key="driver-link"):
            address = self.reach.link(link.token or "") if link and sending.is_open(link) else ""
            if address and self.reach.for_phones:
                alt = escape(say("sheet.qr", "QR code of the driver's link"))
                # Markup, not for users.
                st.html(f'<img width="164" src="{qr_image(address)}" alt="{alt}">', width=164)
            with st.container():
                text.small(self._about(driver, link))
                if address:
                    st.code(address, language=None, wrap_lines=True)
                    scripts.run("copy_link", None, "copy-link")
                with st.container(horizontal=True):
                    self._controls(driver, link, address)

    def _about(self, driver: str, link: Link | None) -> str:
        if not link:
            return message("links.none", "This day was sent out with no link for {driver}.", driver=driver)
        if not link.token:
            return message("links.withdrawn", "The link of {driver} was withdrawn.", driver=driver)
        if not sending.is_open(link):
            return message("links.expired", "The link of {driver} has expired.", driver=driver)
        return message(
            "links.open",
            "Whoever has this link can see and report the stops of {driver}, until {time:%H:%M on %a %d %b} at the "
            "depot.",
            driver=driver,
            time=datetime.datetime.fromtimestamp(link.ends, on_road.zone_of(self.desk.store, link.day_id)),
        )

    def _controls(self, driver: str, link: Link | None, address: str) -> None:
        if not link:
            st.button(say("links.issue_all", "Issue the missing links"), on_click=self._do, args=(sending.issue_links,))
            return
        if address:
            st.link_button(say("links.open_page", "Open"), address, icon=":material/open_in_new:")
            st.button(say("links.withdraw", "Withdraw"), on_click=self._do, args=(sending.withdraw, driver))
        st.button(
            say("links.issue_anew", "Issue a new link"),
            on_click=self._do,
            args=(sending.issue_anew, driver),
            help=say("links.issue_anew_about", "The old link, and the code on a printed sheet, stop working."),
        )

    def _do(self, action: Callable[..., object], *values: str) -> None:
        self.desk.failure = ""
        with self.desk.trying():
            action(self.desk.store, self.saved.day_id, *values)


_OTHER_SENT = message("hand_out_page.other_sent", "Another plan of this day has been sent out.")
_UNDER_WAY = message(
    "hand_out_page.under_way",
    "Drivers have begun to report stops, and this plan does not know of it. It may give a parcel to a driver whose van "
    "does not hold it. The board changes a day that is under way.",
)
