/** Real servers and clients for tests, seeded files to send between them, and assertions on what arrived. */
@NullMarked
package dev.satchel.testkit;

import org.jspecify.annotations.NullMarked;
