package dev.satchel.client.gather.sheet;

import dev.satchel.protocol.RemotePath;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * What a sheet cannot say of itself.
 *
 * @param encoding for a file with no byte-order mark; null to find it out
 * @param folder the one that the sheet's paths begin in
 * @param emptyRemoves whether an empty cell removes its key, or leaves it alone
 */
public record SheetOptions(@Nullable Charset encoding, RemotePath folder, boolean emptyRemoves) {
    public static final SheetOptions USUAL = new SheetOptions(null, RemotePath.ROOT, false);

    public SheetOptions withEncoding(Charset newEncoding) {
        return new SheetOptions(newEncoding, folder, emptyRemoves);
    }

    public SheetOptions withFolder(RemotePath newFolder) {
        return new SheetOptions(encoding, newFolder, emptyRemoves);
    }
}
