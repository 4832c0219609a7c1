/** The journal: all of the client's SQL, on one embedded Derby database. docs/formats.md describes what it stores. */
@NullMarked
package dev.satchel.client.journal;

import org.jspecify.annotations.NullMarked;
