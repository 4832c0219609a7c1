package dev.satchel.desktop.window.session;

import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;

/** Whether a transaction still needs the files that it was gathered from. */
public enum CopyStatus {
    /** It is finished, has no content, or is blocked by its source files, which its problem explains. */
    UNSAID(ColorTone.NEUTRAL),
    NEEDED(ColorTone.NEUTRAL),
    NO_ROOM(ColorTone.WAITING),
    COPIED(ColorTone.GOOD);

    private final ColorTone tone;

    CopyStatus(ColorTone tone) {
        this.tone = tone;
    }

    public static CopyStatus of(TransactionInfo info) {
        Problem problem = info.problem();
        boolean sourcesAtFault = problem != null
                && (problem.code() == ProblemCode.SOURCE_CHANGED || problem.code() == ProblemCode.SOURCE_MISSING);
        if (info.kind() != TransactionInfo.Kind.UPLOAD
                || info.state().isFinished()
                || info.bytes() <= 0
                || sourcesAtFault) {
            return UNSAID;
        }
        return switch (info.privateCopy()) {
            case NONE -> NEEDED;
            case KEPT -> COPIED;
            case NO_ROOM -> NO_ROOM;
        };
    }

    public boolean needsOriginals() {
        return this == NEEDED || this == NO_ROOM;
    }

    public ColorTone tone() {
        return tone;
    }

    public String sentence() {
        return this == UNSAID ? "" : Texts.of("custody", this);
    }
}
