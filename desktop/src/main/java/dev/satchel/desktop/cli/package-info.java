/**
 * The command line: a class a command, each a thin face of the client API. Commands of several processes run at once in
 * the journal's owner, so a command takes its folder, variables and streams from its {@code CommandContext} alone.
 */
@NullMarked
package dev.satchel.desktop.cli;

import org.jspecify.annotations.NullMarked;
