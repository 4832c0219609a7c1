/**
 * The staged guarantee, for any store of plain files. A {@link PlainRemote} uploads content to a hidden
 * {@link SiteStage}, checks the versions, saves a plan in the journal, carries it out through a {@link SitePublisher},
 * and writes a manifest last. The manifests add up to a {@link ManifestIndex}, which knows what the store does not:
 * digests and labels.
 */
@NullMarked
package dev.satchel.client.remotes.plain;

import org.jspecify.annotations.NullMarked;
