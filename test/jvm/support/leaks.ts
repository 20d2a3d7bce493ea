/** Searches stored bytes for a secret, in each form in which a connector may keep it. */

/** Base64 spells a text in three ways, by its offset. The first and last characters depend on its neighbours. */
function inBase64(secret: string): string[] {
  return ["", "x", "xx"].map((before) => btoa(Buffer.from(before + secret).toString("latin1")).slice(4, -4));
}

function formsOf(secret: string): Buffer[] {
  const texts = [secret, JSON.stringify(secret).slice(1, -1), new URLSearchParams({ "": secret }).toString().slice(1)];
  return [...[...texts, ...inBase64(secret)].map((text) => Buffer.from(text)), Buffer.from(secret, "utf16le").swap16()];
}

/** The names of the places that have it. */
export function placesOf(secret: string, places: Readonly<Record<string, Buffer | string>>): string[] {
  const forms = formsOf(secret);
  return Object.keys(places).filter((name) => forms.some((form) => Buffer.from(places[name]!).includes(form)));
}
