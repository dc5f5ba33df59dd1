// Talking to an LMS's page. It listens for a deep link in its own frame, so a new window hands the link back to that.

const RELAY_WAIT_MS = 1500;
const relay = document.querySelector("[data-relay]");
const deepLink = document.querySelector("[data-deep-link]");

addEventListener("message", ({ origin, source, data }) => {
  if (origin !== location.origin) return;
  if (relay && data?.jwt) {
    source.postMessage("relayed", origin);
    relay.action = data.address;
    relay.JWT.value = data.jwt;
    relay.submit();
  }
  if (deepLink && data === "relayed") close();
});

if (deepLink && opener) {
  opener.postMessage({ address: deepLink.action, jwt: deepLink.JWT.value }, location.origin);
  setTimeout(() => deepLink.submit(), RELAY_WAIT_MS);
} else {
  deepLink?.submit();
}

document.querySelector("[data-close]")?.addEventListener("click", () => {
  (opener ?? parent).postMessage({ subject: "org.imsglobal.lti.close" }, "*");
});
