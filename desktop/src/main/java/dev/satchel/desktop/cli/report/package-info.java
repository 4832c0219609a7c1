/** What several commands say about a transaction: its progress, its outcome, and what blocks it. */
@NullMarked
package dev.satchel.desktop.cli.report;

import org.jspecify.annotations.NullMarked;
