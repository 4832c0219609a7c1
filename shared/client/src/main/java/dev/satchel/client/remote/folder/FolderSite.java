package dev.satchel.client.remote.folder;

import dev.satchel.client.Cancellation;
import dev.satchel.client.remote.plain.Site;
import dev.satchel.client.remote.plain.Store;
import java.util.EnumSet;

/** A folder as a place for plain files. */
record FolderSite(Mount mount) implements Site {
    private static final Traits TRAITS =
            new Traits(4, 1, EnumSet.of(Trait.REAL_FOLDERS, Trait.ATTRIBUTES, Trait.RESUMES_WITHIN_FILE));

    @Override
    public Traits traits() {
        return TRAITS;
    }

    @Override
    public Store visit(Cancellation cancellation) {
        mount.require();
        return new FolderStore(mount, cancellation);
    }
}
