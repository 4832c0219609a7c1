/** The end of gathering: the enlistments that vote on a commit, and the sink that puts it in the outbox. */
@NullMarked
package dev.satchel.client.gather.commit;

import org.jspecify.annotations.NullMarked;
