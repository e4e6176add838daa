// Shows the section and the claim that the end of the address names. Without this script, the page
// shows all of them, one below the other.
const body = document.body;
body.classList.add("routed");

function show(event) {
  const name = location.hash.slice(1) || body.dataset.start || "sections";
  const target = document.getElementById(name) || document.getElementById("sections");
  const claim = target.matches(".claim") ? target : null;
  const view = claim ? document.getElementById(claim.dataset.section) : target.closest(".view");
  const shown = [view || document.getElementById("sections"), claim || document.getElementById("about")];

  for (const part of document.querySelectorAll(".view, .panel")) {
    part.classList.toggle("shown", shown.includes(part));
  }
  for (const link of document.querySelectorAll("nav a, .view a")) {
    const isCurrent = shown.some((part) => link.getAttribute("href") === `#${part.id}`);
    link.setAttribute("aria-current", isCurrent);
  }
  if (event || claim) {
    // The keyboard goes on from what has just opened. On a narrow screen that must be scrolled to.
    const opened = claim || shown[0];
    opened.querySelector("h2").focus({ preventScroll: true });
    if (claim && matchMedia("(max-width: 60rem)").matches) {
      claim.scrollIntoView();
    } else {
      scrollTo(0, 0);
    }
  }
}

// Escape goes up one level: from a claim to its section, and from there to all sections.
addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    location.hash = document.querySelector(".claim.shown")?.dataset.section || "sections";
  }
});
addEventListener("hashchange", show);
addEventListener("load", () => location.hash && show(true));
show();
