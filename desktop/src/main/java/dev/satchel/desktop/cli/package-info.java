/**
 * The command line: one class for each command, each a thin layer over the client API. Commands of several processes
 * run at once in the journal's owner, so a command takes its folder, variables and streams from its {@code
 * CommandContext} alone.
 */
@NullMarked
package dev.satchel.desktop.cli;

import org.jspecify.annotations.NullMarked;
