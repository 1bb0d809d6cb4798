/**
 * Composes layers into a tree of prims. The arcs are, strongest first: sublayers, inherits, variants, references,
 * payloads and specializes. Relocates, value clips and classes that a referencing layer overrides are not applied.
 */
import { MAX_NODE_DEPTH, MAX_PARTS, requireAtMost } from '../../../core/limits';
import type { LayerFiles, LayerStack } from './files';
import { childPath, composedList, type ListOp, type Spec, withoutVariants } from './layer';
import { opinionsAt, Prim, type Site } from './prim';

export class Composer {
  private primCount = 0;

  constructor(private readonly files: LayerFiles) {}

  async stage(stack: LayerStack): Promise<Prim> {
    const root = new Prim('', [{ stack, path: '/', toStage: withoutVariants, arcs: [] }]);
    await this.populate(root, 0);
    return root;
  }

  private async populate(parent: Prim, depth: number): Promise<void> {
    requireAtMost(depth, MAX_NODE_DEPTH, 'levels of nodes');
    for (const name of new Set(parent.opinions.toReversed().flatMap(({ spec }) => spec.primChildren ?? []))) {
      requireAtMost(++this.primCount, MAX_PARTS, 'parts');
      const prim = new Prim(name, await this.childSites(parent.sites, name, []), parent);
      if ((prim.field('active') ?? true) === false) continue;
      parent.children.set(name, prim);
      await this.populate(prim, depth + 1);
    }
  }

  /** `stronger` are the sites of the same prim that outrank these, and so may select their variants. */
  private async childSites(parents: Site[], name: string, stronger: Site[]): Promise<Site[]> {
    const direct = parents
      .map((site) => ({ ...site, path: childPath(site.path, name) }))
      .filter((site) => opinionsAt([site]).length > 0);
    const sites: Site[] = [];
    for (const [k, site] of direct.entries())
      sites.push(...(await this.expanded(site, [...stronger, ...sites], direct.slice(k + 1))));
    return sites;
  }

  /** A site, followed by all that its arcs bring in. */
  private async expanded(site: Site, stronger: Site[], weaker: Site[]): Promise<Site[]> {
    const opinions = opinionsAt([site]);
    const sites = [site];
    const listed = <T>(field: (spec: Spec) => ListOp<T> | undefined): { item: T; opinion: number }[] =>
      composedList(opinions.map(({ spec }) => field(spec)));
    const follow = async (stack: LayerStack, path: string): Promise<void> =>
      void sites.push(...(await this.targetSites(site, stack, path, [...stronger, ...sites])));

    for (const { item } of listed((spec) => spec.inheritPaths)) await follow(site.stack, item);

    const unselected = new Set(opinions.flatMap(({ spec }) => spec.variantSetChildren ?? []));
    let variantsEnd = sites.length;
    const select = async (): Promise<void> => {
      for (const set of unselected) {
        const selection = opinionsAt([...stronger, ...sites, ...weaker])
          .map(({ spec }) => spec.variantSelection?.[set])
          .find((each) => each !== undefined);
        if (selection === undefined) continue;
        unselected.delete(set);
        const variant = { ...site, path: `${site.path}/{${set}=${selection}}` };
        const added = await this.expanded(variant, [...stronger, ...sites], weaker);
        sites.splice(variantsEnd, 0, ...added);
        variantsEnd += added.length;
      }
    };
    await select();

    for (const { item, opinion } of [
      ...listed((spec) => spec.references),
      ...listed((spec) => spec.payload),
    ]) {
      const stack = item.asset ? await this.files.stackAt(opinions[opinion].layer, item.asset) : site.stack;
      if (stack) await follow(stack, item.path || defaultPrimOf(stack));
    }
    for (const { item } of listed((spec) => spec.specializes)) await follow(site.stack, item);
    // A referenced layer may hold the selection.
    await select();
    return sites;
  }

  /** The sites of an arc's target, which include those that the arcs of its ancestors bring in. */
  private async targetSites(from: Site, stack: LayerStack, path: string, stronger: Site[]): Promise<Site[]> {
    const arc = `${stack[0].path}<${path}>`;
    if (from.arcs.includes(arc)) {
      this.files.warnings.add(`left out a reference to ${arc}, which refers to itself`);
      return [];
    }
    const source = withoutVariants(from.path);
    const toStage = (written: string): string => {
      const plain = withoutVariants(written);
      const isInside = plain.startsWith(path) && /^($|[/.])/.test(plain.slice(path.length));
      return from.toStage(isInside ? source + plain.slice(path.length) : plain);
    };
    let sites: Site[] = [{ stack, path: '/', toStage, arcs: [...from.arcs, arc] }];
    const names = path.split('/').slice(1);
    for (const [k, name] of names.entries())
      sites = await this.childSites(sites, name, k === names.length - 1 ? stronger : []);
    return sites;
  }
}

/** Where a layer names no default prim, its first one stands in. */
function defaultPrimOf([{ specs }]: LayerStack): string {
  const { defaultPrim, primChildren } = specs.get('/') ?? {};
  return `/${(defaultPrim ?? primChildren?.[0] ?? '').replace(/^\//, '')}`;
}
