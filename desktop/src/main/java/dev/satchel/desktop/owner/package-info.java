/**
 * One owner of the journal. The process that holds a home's lock runs its own command and those that other processes
 * forward to its socket. When it ends it hands their commands back, and one of those processes takes over.
 *
 * <p>Forwarding must be quick, so this package loads nothing but the JDK until its process owns the journal.
 */
@NullMarked
package dev.satchel.desktop.owner;

import org.jspecify.annotations.NullMarked;
