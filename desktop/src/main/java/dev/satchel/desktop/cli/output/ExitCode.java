package dev.satchel.desktop.cli.output;

/** The exit codes that scripts rely on. */
public enum ExitCode {
    DONE(0),
    FAILED(1),
    USAGE(2),
    /** Safe in the journal, but the remote is out of reach. */
    QUEUED(3),
    /** It needs a decision, a sign-in or a missing file. */
    BLOCKED(4);

    private final int code;

    ExitCode(int code) {
        this.code = code;
    }

    public int code() {
        return code;
    }

    /** Of two outcomes, the one that needs the user more. */
    public ExitCode worse(ExitCode other) {
        return this == FAILED || (other != FAILED && code > other.code) ? this : other;
    }
}
