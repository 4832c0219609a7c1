/**
 * Downloads as transactions. A {@code DownloadPlanner} compares the remote with the local folder and writes a plan, a
 * {@code DownloadFetcher} stages the files that it names, and a {@code DownloadPublisher} renames them into place. Each
 * of the three can be repeated after a crash. {@code RemoteFollower} queues a download for each new revision.
 */
@NullMarked
package dev.satchel.client.deliver.download;

import org.jspecify.annotations.NullMarked;
