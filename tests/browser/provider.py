"""A loopback stand-in for an OpenID Connect provider, which signs in whoever the test names."""

import json
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

from joserfc import jwk, jwt


class Provider(BaseHTTPRequestHandler):
    def do_GET(self):
        server, address = self.server, urlsplit(self.path)
        if address.path == "/authorize":
            server.asked = asked = dict(parse_qsl(address.query))
            self.send_response(302)
            self.send_header("Location", f"{asked['redirect_uri']}?{urlencode({'code': 1, 'state': asked['state']})}")
            self.end_headers()
        elif address.path == "/keys":
            self.reply({"keys": [server.key.as_dict(private=False)]})
        else:
            paths = {
                "issuer": "",
                "authorization_endpoint": "/authorize",
                "token_endpoint": "/token",
                "jwks_uri": "/keys",
            }
            self.reply({name: server.url + path for name, path in paths.items()})

    def do_POST(self):
        server, now = self.server, int(time.time())
        self.rfile.read(int(self.headers["Content-Length"]))
        claims = {"iss": server.url, "aud": "zoneplan", "sub": server.email, "iat": now, "exp": now + 600}
        claims |= {"nonce": server.asked["nonce"], "email": server.email, "email_verified": True}
        token = jwt.encode({"alg": "RS256", "kid": "test"}, claims, server.key)
        self.reply({"access_token": "unused", "token_type": "Bearer", "id_token": token})

    def reply(self, body):
        self.send_response(200)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *_):
        pass


@contextmanager
def fake_provider():
    with ThreadingHTTPServer(("127.0.0.1", 0), Provider) as server:
        server.url, server.email = f"http://127.0.0.1:{server.server_port}", ""
        server.key = jwk.RSAKey.generate_key(2048, {"kid": "test"})
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield server
        server.shutdown()
