"""The sign-in that stands before every page whenever other computers can reach the app."""

import hmac
import ipaddress
import threading
import time

import streamlit as st

from planner.environment import setting
from planner.ui import text

# Wrong passwords wait their turn, so that many browsers guess no faster than one.
_GUESSING, WAIT_SECONDS = threading.Lock(), 1.0


def is_private(address: str | None) -> bool:
    try:
        return address == "localhost" or ipaddress.ip_address(address or "").is_loopback
    except ValueError:
        return False


def may_enter(email: str, allowed: str) -> bool:
    """`allowed` lists addresses and @domains, with commas between."""
    names = {name.strip().lower() for name in allowed.split(",")} - {""}
    return bool(names & {email.lower(), email[email.rfind("@") :].lower()}) and "@" in email


def stand_guard() -> None:
    """Returns only to somebody who may use the app."""
    # Reading the secrets also copies them into the environment.
    has_login = st.secrets.load_if_toml_exists() and "auth" in st.secrets
    password = setting("PASSWORD")
    if has_login:
        user = st.user.to_dict()
        verified = user.get("is_logged_in") and user.get("email_verified", True)
        if verified and may_enter(str(user.get("email", "")), setting("ALLOWED_EMAILS")):
            return
    elif st.session_state.get("signed-in") or (not password and is_private(st.get_option("server.address"))):
        return
    with st.columns([1, 1.2, 1])[1]:
        text.headline("Sign in to Zoneplan", "")
        if has_login:
            _login()
        elif password:
            _password(password)
        else:
            text.callout(
                "Other computers can reach this app, so it needs a sign-in. Set ZONEPLAN_PASSWORD and restart."
            )
    st.stop()


def _login() -> None:
    if st.user.get("is_logged_in"):
        text.callout("This account is not among ZONEPLAN_ALLOWED_EMAILS.", "error")
        st.button("Sign out", on_click=st.logout)
    else:
        st.button("Sign in", on_click=st.login, type="primary")


def _password(password: str) -> None:
    with st.form("sign-in", border=False):
        typed = st.text_input("Password", type="password")
        if st.form_submit_button("Sign in", type="primary"):
            with _GUESSING:
                if not (right := hmac.compare_digest(typed.encode(errors="replace"), password.encode())):
                    time.sleep(WAIT_SECONDS)
            if right:
                st.session_state["signed-in"] = True
                st.rerun()
            text.callout("That is not the password.", "error")
