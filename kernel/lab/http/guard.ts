/** Who may come in. The rules are those of "Security in the Jupyter Server", without their exceptions. */
import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { quote } from "../../../src/core/errors.js";
import { HttpError } from "./http-error.js";
import { addressOf } from "./request.js";

/** Any port will do, as an SSH tunnel may change it. */
const LOCAL_HOST = /^(?:localhost|127\.0\.0\.1|\[::1\])(?::(\d+))?$/i;

/** JupyterLab reads this cookie, and repeats it in the header X-XSRFToken. */
const XSRF_COOKIE = "_xsrf";

/** The reason of a refusal that the token would lift. */
export const NO_TOKEN = "no token";

function newSecret(): string {
  return randomBytes(24).toString("hex");
}

/** Comparing digests takes the same time whatever the length and content of a guess. */
function isSame(guess: unknown, secret: string | undefined): boolean {
  if (typeof guess !== "string" || !secret) return false;
  const digest = (text: string) => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(guess), digest(secret));
}

function cookieOf({ headers }: IncomingMessage, name: string): string | undefined {
  const cookies = (headers.cookie ?? "").split(";").map((cookie) => cookie.trim());
  return cookies.findLast((cookie) => cookie.startsWith(`${name}=`))?.slice(name.length + 1);
}

/** Cookies take no notice of ports, so two servers need two names. */
function loginCookieName({ headers }: IncomingMessage): string {
  return `kantor-login-${LOCAL_HOST.exec(headers.host ?? "")?.[1] ?? 80}`;
}

/** The Host shows a foreign name that was rebound to loopback, and the Origin a foreign page. */
function checkAddresses({ headers: { host = "", origin } }: IncomingMessage): void {
  if (!LOCAL_HOST.test(host)) {
    throw new HttpError(403, `The host must be localhost or 127.0.0.1, but is ${quote(host)}`);
  }
  if (origin !== undefined && origin.toLowerCase() !== `http://${host.toLowerCase()}`) {
    throw new HttpError(403, `Requests from the origin ${quote(origin)} are refused`);
  }
}

/** A browser adds the cookie even to what a page on another port asks for, so more proof is needed. */
function checkForgery(message: IncomingMessage): void {
  const { method, headers } = message;
  if (method === "GET" || method === "HEAD") {
    const isForeign = ["same-site", "cross-site"].includes(headers["sec-fetch-site"] ?? "");
    if (isForeign && headers["sec-fetch-dest"] !== "document") {
      throw new HttpError(403, "Another site may not embed what this server holds");
    }
  } else if (!isSame(headers["x-xsrftoken"], cookieOf(message, XSRF_COOKIE))) {
    throw new HttpError(403, "The header X-XSRFToken must repeat the cookie _xsrf; reload the page");
  }
}

/** The secrets of one server, and the check of a request against them. */
export class Guard {
  readonly token = newSecret();
  private readonly login = newSecret();

  /** Throws unless a request, or the opening of a WebSocket, comes from the user. */
  admit(message: IncomingMessage): void {
    checkAddresses(message);
    const inHeader = /^(?:token|bearer)\s+(.+)$/i.exec(message.headers.authorization ?? "")?.[1];
    if (isSame(inHeader, this.token) || isSame(addressOf(message).query.get("token"), this.token)) return;
    if (!isSame(cookieOf(message, loginCookieName(message)), this.login)) {
      throw new HttpError(
        403,
        "The token is missing or wrong; open the address that kantor lab printed",
        NO_TOKEN,
      );
    }
    checkForgery(message);
  }

  /** The cookies that let an admitted browser in from now on. */
  loginCookies(message: IncomingMessage): string[] {
    // With Strict a browser would withhold them after the redirect from the first address.
    const scope = "Path=/; SameSite=Lax";
    const login = `${loginCookieName(message)}=${this.login}; ${scope}; HttpOnly`;
    return cookieOf(message, XSRF_COOKIE) ? [login] : [login, `${XSRF_COOKIE}=${newSecret()}; ${scope}`];
  }

  /** The cookie that makes a browser forget its login. */
  logoutCookie(message: IncomingMessage): string {
    return `${loginCookieName(message)}=; Path=/; Max-Age=0`;
  }
}
