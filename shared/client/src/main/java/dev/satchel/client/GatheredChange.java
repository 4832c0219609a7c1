package dev.satchel.client;

import dev.satchel.protocol.Change;

/** One folded change of a transaction, and the component that enlisted it last. */
public record GatheredChange(Change<LocalContent> change, String component) {
    /** The size of its content; 0 if it brings none. */
    public long bytes() {
        return change instanceof Change.Write<LocalContent> write
                ? write.content().size()
                : 0;
    }
}
