package dev.satchel.client;

import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Receipt;

/** A file as one commit left it. */
public record FileVersion(Receipt commit, Entry entry) {}
