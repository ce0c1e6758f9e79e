import { getSystemErrorMap } from "node:util";
import { KantorError } from "../../../src/core/errors.js";

/** Ends a request with a status. JupyterLab shows the message to the user. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
    /** The API's own word for the fault, such as "bad format". */
    readonly reason: string | null = null,
  ) {
    super(message);
  }
}

const STATUS_OF_CODE: Record<string, number> = {
  ENOENT: 404,
  ENOTDIR: 404,
  ELOOP: 404,
  EACCES: 403,
  EPERM: 403,
  EROFS: 403,
  EEXIST: 409,
  ENOTEMPTY: 409,
  EISDIR: 400,
  EINVAL: 400,
  ENAMETOOLONG: 400,
  ENOSPC: 507,
  EDQUOT: 507,
  EFBIG: 507,
};

/** Any error as a reply. One from the system is worded without its paths, which are not the user's. */
export function asHttpError(error: unknown): HttpError {
  if (error instanceof HttpError) return error;
  if (error instanceof KantorError) return new HttpError(400, error.message);
  const { code = "", errno = 0, message } = error as NodeJS.ErrnoException;
  const reason = getSystemErrorMap().get(errno)?.[1] ?? message;
  return new HttpError(STATUS_OF_CODE[code] ?? 500, reason.charAt(0).toUpperCase() + reason.slice(1));
}
