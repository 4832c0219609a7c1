package dev.satchel.client.support;

import dev.satchel.client.RemoteAddress;
import dev.satchel.protocol.Problem;

/** What a bundle may show of each kind of text that the journal, the settings and the log hold. */
interface Redaction {
    /** Words that the user typed, or that may quote them. */
    String text(String text);

    /** The name of a file or a folder, or a label's key or value. */
    String name(String name);

    RemoteAddress address(RemoteAddress address);

    Problem problem(Problem problem);

    /** One line of the settings file. */
    String setting(String line);

    /** One line of the log. */
    String logLine(String line);
}
