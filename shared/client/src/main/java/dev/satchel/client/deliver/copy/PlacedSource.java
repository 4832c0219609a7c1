package dev.satchel.client.deliver.copy;

import dev.satchel.client.GatheredChange;
import dev.satchel.client.LocalContent;
import dev.satchel.client.SourceFile;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.RemotePath;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A source file, and the path on the remote that it is bound for. */
public record PlacedSource(RemotePath path, SourceFile source) {
    public static List<PlacedSource> in(List<GatheredChange> changes) {
        return changes.stream().flatMap(gathered -> in(gathered.change())).toList();
    }

    public static Stream<PlacedSource> in(Change<LocalContent> change) {
        LocalContent content = change.content();
        return content == null
                ? Stream.empty()
                : content.files().stream().map(file -> new PlacedSource(change.path(), file));
    }

    public static Set<SourceFile> sourcesIn(List<GatheredChange> changes) {
        return in(changes).stream().map(PlacedSource::source).collect(Collectors.toSet());
    }
}
