// Checks a render's name and props against what `caribou check` has declared. With no declarations
// each type here is what it would be without this file: a string, an object and the options.

/** Each folder of views, by its path in the project. Only `caribou check` adds to this. */
// biome-ignore lint/suspicious/noEmptyInterface: filled by declaration merging
export interface ViewSets {}

/** Add the props that your locals supply, and a handler need not give them. */
// biome-ignore lint/suspicious/noEmptyInterface: filled by declaration merging
export interface ViewLocals {}

/** Add names that `caribou check` cannot see, such as another engine's, each with its props. */
// biome-ignore lint/suspicious/noEmptyInterface: filled by declaration merging
export interface OtherViews {}

export interface DeclaredView {
  readonly props: object;
  /** The names of its layouts, from the inside out. */
  readonly layouts: readonly string[];
}

/** One folder of views. A layout's `layouts` are those around it. */
export interface Declared {
  readonly views: object;
  readonly layouts: object;
}

/** `never`, which checks nothing, if there are no declarations. */
export type AnySet = ViewSets[keyof ViewSets];

type Trimmed<Path> = Path extends `./${infer Rest}` | `${infer Rest}/` ? Trimmed<Rest> : Path;
type LastStep<Path> = Path extends `${string}/${infer Rest}` ? LastStep<Rest> : Path;

/** The set that `loadViews` loads, as far as the text of its `root` tells. */
export type SetAt<Root> = Root extends string
  ? IsComputed<Root> extends true
    ? AnySet
    : SetNamed<Trimmed<Root>>
  : AnySet;

/** A root is relative to the working directory, which need not be the project's folder. */
type SetNamed<Path> = Path extends keyof ViewSets
  ? ViewSets[Path]
  : {
      [Key in keyof ViewSets]: LastStep<Key> extends LastStep<Path> ? ViewSets[Key] : never;
    }[keyof ViewSets];

/** True of `string`, `any` and patterns such as `account/${string}`. */
type IsComputed<Name> = Record<never, 1> extends Record<Name & string, 1> ? true : false;

type NamesIn<Set> = Set extends Declared ? keyof Set['views'] : never;

// The types below look their answer up by this, since a look-up can be resolved for a name whose
// type is a wrapper's own type parameter, and a condition cannot.
type Verdict<Set, Name> = Name extends unknown
  ? IsComputed<Name> extends true
    ? 'unchecked'
    : Name extends NamesIn<Set>
      ? 'view'
      : Name extends keyof OtherViews
        ? 'other'
        : 'unknown'
  : never;

/** Lets TypeScript infer `Name` from an argument, and accepts nothing itself. */
type Inferring<Name> = [Name] extends [never] ? Name : never;

export type ViewName<Set, Name> = [Set] extends [never]
  ? string
  :
      | Inferring<Name>
      | Extract<NamesIn<Set> | keyof OtherViews, string>
      | { unchecked: string; view: never; other: never; unknown: never }[Verdict<Set, Name>];

/** The keys that a type spells out, without those of an index signature. */
type NamedKeys<Type> = keyof {
  [Key in keyof Type as string extends Key ? never : number extends Key ? never : Key]: 1;
};

type RequiredKeys<Props> = NamedKeys<{
  [Key in keyof Props as Record<never, 1> extends Pick<Props, Key> ? never : Key]: 1;
}>;

type Without<Props, Keys> = { [Key in keyof Props as Exclude<Key, Keys>]: Props[Key] };

/** The inner declaration of a prop wins, since its default is filled in first. */
type Around<Inner, Outer> = Inner & Without<Outer, NamedKeys<Inner>>;

type PropsOf<Layouts, Name> = Name extends keyof Layouts
  ? Layouts[Name] extends DeclaredView
    ? Layouts[Name]['props']
    : unknown
  : unknown;

type InLayouts<Props, Names, Layouts> = Names extends readonly [infer First, ...infer Rest]
  ? InLayouts<Around<Props, PropsOf<Layouts, First>>, Rest, Layouts>
  : Props;

type Chain<Own, Asked, Layouts> = Asked extends undefined
  ? Own
  : Asked extends keyof Layouts
    ? Layouts[Asked] extends { readonly layouts: infer Outer extends readonly string[] }
      ? [Asked, ...Outer]
      : []
    : [];

/** The application may have loaded its views with another layout than `check` assumed. */
type AnyLayoutKey<Layouts> = {
  [Name in keyof Layouts]: NamedKeys<PropsOf<Layouts, Name>>;
}[keyof Layouts];

/** One plain object type, so that an error shows the props and not how they were worked out. */
type Flat<Props> = { [Key in keyof Props]: Props[Key] } & {};

type Given<Props, Supplied, Allowed> = Props extends unknown
  ? Flat<
      Without<Props, Supplied> & {
        [Key in keyof Props as Key & Supplied]?: Props[Key] | undefined;
      } & { [Key in Exclude<Allowed | Supplied, keyof Props> & string]?: unknown }
    >
  : never;

type ViewProps<Set, Name, Layout, Supplied> = Set extends Declared
  ? Name extends keyof Set['views']
    ? Set['views'][Name] extends infer View extends DeclaredView
      ? Given<
          InLayouts<View['props'], Chain<View['layouts'], Layout, Set['layouts']>, Set['layouts']>,
          Supplied,
          AnyLayoutKey<Set['layouts']>
        >
      : object
    : never
  : never;

type Taking<Props, Options> = true extends (
  Props extends unknown
    ? [RequiredKeys<Props>] extends [never]
      ? true
      : false
    : never
)
  ? [props?: Props | undefined, options?: Options]
  : [props: Props, options?: Options];

/** What a render may be asked to use for a layout. */
export type AskedLayout = string | false | undefined;

/** What follows a view's name. `Locals` is `never` for a render that gets no locals. */
export type ViewArguments<Set, Name, Layout, Options, Locals = never> = [Set] extends [never]
  ? [props?: object | undefined, options?: Options | undefined]
  : // Never met: it only shows TypeScript where to infer `Layout` from.
    [Layout] extends [never]
    ? [props?: object, options?: Options & { readonly layout?: Layout | undefined }]
    : {
        view: Taking<
          ViewProps<
            Set,
            Name,
            Layout,
            [Locals] extends [never] ? never : NamedKeys<Locals & ViewLocals>
          >,
          (Options & { readonly layout?: Layout | undefined }) | undefined
        >;
        other: [props?: OtherViews[Name & keyof OtherViews], options?: Options | undefined];
        unchecked: [props?: object | undefined, options?: Options | undefined];
        unknown: [props?: object | undefined, options?: Options | undefined];
      }[Verdict<Set, Name>];

/** The props of a render that goes on to give options. */
export type PropsArgument<Set, Name, Layout> = ViewArguments<Set, Name, Layout, unknown>[0];
