package dev.satchel.client.journal;

import dev.satchel.client.Decision;
import dev.satchel.client.GatheredChange;
import dev.satchel.client.SourceFile;
import dev.satchel.protocol.Conflict;
import dev.satchel.protocol.Entry;
import dev.satchel.scope.TransactionId;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One of the lists that the journal keeps for a committed transaction, with the stored form of its items. */
public final class Section<T> {
    /** How many items share a row. */
    public static final int BLOCK_ITEMS = 1000;

    /** An upload's folded changes. */
    public static final Section<GatheredChange> PLAN =
            new Section<>("plan", ChangeFormat::writeGathered, ChangeFormat::readGathered);

    /** The earlier transactions that it builds on. */
    public static final Section<TransactionId> DEPENDENCIES =
            new Section<>("dependencies", (out, id) -> out.text(id.text()), in -> new TransactionId(in.text()));

    /** What the remote holds already of the puts of the plan. */
    public static final Section<Entry> UNCHANGED =
            new Section<>("unchanged", RemoteFormat::writeEntry, RemoteFormat::readEntry);

    /** What the remote held at its paths once it was committed. */
    public static final Section<Entry> RESULTS =
            new Section<>("results", RemoteFormat::writeEntry, RemoteFormat::readEntry);

    public static final Section<Ruling> CONFLICTS = new Section<>(
            "conflicts",
            (out, ruling) ->
                    RemoteFormat.writeConflict(out.optional(ruling.decision(), BlockWriter::name), ruling.conflict()),
            in -> {
                Decision decision = in.optional(same -> same.name(Decision.class));
                return new Ruling(RemoteFormat.readConflict(in), decision);
            });

    public static final Section<Copied> COPIES = new Section<>(
            "copies",
            (out, copied) -> ChangeFormat.writeSource(out.number(copied.offset()), copied.source()),
            in -> new Copied(in.number(), ChangeFormat.readSource(in)));

    /** A conflict, and what the user has decided about it so far. */
    public record Ruling(Conflict conflict, @Nullable Decision decision) {}

    /** Where a source's content begins in the private copy. */
    public record Copied(long offset, SourceFile source) {}

    final String name;
    private final BiConsumer<BlockWriter, T> write;
    private final Function<BlockReader, T> read;

    private Section(String name, BiConsumer<BlockWriter, T> write, Function<BlockReader, T> read) {
        this.name = name;
        this.write = write;
        this.read = read;
    }

    byte[] encode(List<T> items) {
        return new BlockWriter().list(items, write).toBytes();
    }

    List<T> decode(byte[] block) {
        return new BlockReader(block).list(read);
    }
}
