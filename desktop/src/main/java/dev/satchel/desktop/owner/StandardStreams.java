package dev.satchel.desktop.owner;

import java.io.OutputStream;

/** A command's standard output and standard error. */
public record StandardStreams(OutputStream out, OutputStream err) {}
