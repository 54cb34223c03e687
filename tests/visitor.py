"""Someone who uses a running server over loopback, as a browser would."""

import secrets
from urllib.parse import quote, urlencode
from urllib.request import ProxyHandler, Request, build_opener


class Visitor:
    def __init__(self, address, session):
        self.address, self.token = address, secrets.token_hex(16)
        self.cookies = {"Cookie": f"sessionid={session}; csrftoken={self.token}"}
        self.opener = build_opener(ProxyHandler({}))

    def open(self, path, form=None):
        """Follows redirects, and gives the last address. An error status raises."""
        data = form and urlencode(form | {"csrfmiddlewaretoken": self.token}).encode()
        request = Request(self.address + quote(path, safe="/?=&"), data, self.cookies)
        with self.opener.open(request, timeout=300) as response:
            response.read()
            return response.url.removeprefix(self.address)
