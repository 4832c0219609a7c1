package dev.satchel.client;

import dev.satchel.protocol.Change;
import java.util.List;

/** One folded change of a transaction, and the component that enlisted it last. */
public record GatheredChange(Change<LocalContent> change, String component) {
    /** The size of its content; 0 if it brings none. */
    public long bytes() {
        LocalContent content = change.content();
        return content == null ? 0 : content.size();
    }

    /** The local files that it sends, in order. */
    public List<SourceFile> sources() {
        LocalContent content = change.content();
        return content == null ? List.of() : content.files();
    }
}
