"""Cloud cover at several sites, soundings, and records of cloud water."""
