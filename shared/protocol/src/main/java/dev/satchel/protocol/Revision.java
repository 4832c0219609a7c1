package dev.satchel.protocol;

/** One state of a remote. An empty remote is at {@link #EMPTY}, and each commit adds 1. */
public record Revision(long number) implements Comparable<Revision> {
    public static final Revision EMPTY = new Revision(0);

    public Revision {
        if (number < 0) {
            throw notARevision(Long.toString(number));
        }
    }

    public static Revision parse(String text) {
        try {
            return new Revision(Long.parseLong(text));
        } catch (NumberFormatException e) {
            throw notARevision(text);
        }
    }

    public Revision next() {
        return new Revision(number + 1);
    }

    public Revision previous() {
        return new Revision(number - 1);
    }

    @Override
    public int compareTo(Revision other) {
        return Long.compare(number, other.number);
    }

    @Override
    public String toString() {
        return Long.toString(number);
    }

    private static SatchelException notARevision(String text) {
        return ProblemCode.INVALID_REQUEST.exception("'%s' is not a revision. Give a number from the log.", text);
    }
}
