/**
 * All that a server knows but the bytes of files, and all of its SQL. Derby and PostgreSQL run the same statements.
 * Derby keeps a plan made while a table was empty, so a statement names its index in a comment that PostgreSQL passes
 * over.
 */
@NullMarked
package dev.satchel.server.catalog;

import org.jspecify.annotations.NullMarked;
