/** An `inMain` that runs its function, and so the implementations in it, in a utility process. */
export const movedToUtility =
  (inMain) =>
  (action, ...args) =>
    inMain(
      (stage, source, args) => stage.require('./utility/driver.cjs').drive(stage, source, args),
      `${action}`,
      args,
    );
