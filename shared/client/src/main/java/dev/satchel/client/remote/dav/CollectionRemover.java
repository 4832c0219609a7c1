package dev.satchel.client.remote.dav;

import dev.satchel.client.publish.Manifest;
import dev.satchel.client.remote.plain.Digests;
import dev.satchel.client.remote.plain.Stored;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;

/**
 * Removes a user's folder that looks empty, by moving it to a hidden place where it stays. A DELETE would take all that
 * is in it: a file that has just arrived, or one that the server leaves out of its listings.
 */
final class CollectionRemover {
    private static final int KEY_CHARACTERS = 12;
    private static final int NAME_LETTERS = 40;

    private final Dav dav;
    private final DavPublisher publisher;
    private final RemotePath removed;

    CollectionRemover(Dav dav, DavPublisher publisher, TransactionId transaction) {
        this.dav = dav;
        this.publisher = publisher;
        this.removed = Manifest.HOME.child("removed").child(transaction.text());
    }

    /** Returns false, with the folder in its place, if something is seen in it. */
    boolean remove(Stored seen) {
        // An earlier attempt may have moved it, and crashed before it looked inside.
        int number = 1;
        for (; dav.stat(placeFor(seen, number).toString()).isPresent(); number++) {
            if (!isEmptyElsePutBack(seen, placeFor(seen, number))) {
                return false;
            }
        }
        Resource found = dav.stat(seen.location()).orElse(null);
        if (found == null) {
            return true;
        }
        if (!found.isFolder() || !dav.children(seen.location()).isEmpty()) {
            return false;
        }
        RemotePath place = placeFor(seen, number);
        return publisher.moveToFree(seen.location(), place, true)
                ? isEmptyElsePutBack(seen, place)
                : dav.stat(seen.location()).isEmpty();
    }

    private boolean isEmptyElsePutBack(Stored seen, RemotePath place) {
        if (dav.children(place.toString()).isEmpty()) {
            return true;
        }
        if (!publisher.moveToFree(place.toString(), seen.path(), true)) {
            throw ProblemCode.ALREADY_EXISTS.exception(
                    "'%s' gained files while it was being deleted, and its name has been taken again. They are kept in"
                            + " '%s' on the remote. Move them out of there.",
                    seen.path(), place);
        }
        return false;
    }

    /** It ends in the folder's name, so that a person can find it. */
    private RemotePath placeFor(Stored folder, int number) {
        int[] letters = folder.path().name().codePoints().limit(NAME_LETTERS).toArray();
        return removed.child(Digests.key(number + " " + folder.path()).substring(0, KEY_CHARACTERS) + "-"
                + new String(letters, 0, letters.length));
    }
}
