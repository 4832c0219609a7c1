/** The remote for a web form: a transaction is one streamed {@code multipart/form-data} POST. */
@NullMarked
package dev.satchel.client.remotes.form;

import org.jspecify.annotations.NullMarked;
