package dev.satchel.client.gather.sheet;

import dev.satchel.protocol.Problem;
import dev.satchel.protocol.SatchelException;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.Map;

/** A sheet is in a code page, and does not show which. Read it again with the one that the user chooses. */
public final class UnknownEncodingException extends SatchelException {
    private final Map<Charset, String> readings;

    UnknownEncodingException(Problem problem, Map<Charset, String> readings) {
        super(problem, null);
        this.readings = Collections.unmodifiableMap(readings);
    }

    /** The doubtful words in each usual code page, the commonest first. */
    public Map<Charset, String> readings() {
        return readings;
    }
}
