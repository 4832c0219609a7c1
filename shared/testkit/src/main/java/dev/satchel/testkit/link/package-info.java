/** A relay on loopback that records, shapes and breaks what passes between a client and a server. */
@NullMarked
package dev.satchel.testkit.link;

import org.jspecify.annotations.NullMarked;
