import { a, article, div, h1, h2, li, p, section, small, strong, ul } from 'caribou/html';
import type { Target } from '../checks/target.ts';
import {
  type CheckStanding,
  type HostStanding,
  type Standing,
  WORST_FIRST,
} from '../fleet/standing.ts';
import { summaryOf } from '../result.ts';
import { Page } from './page.ts';
import { ago, badge, checkPath, runButton, sign } from './parts.ts';

const UNTROUBLED: readonly Standing[] = ['pending', 'passed', 'collected', 'retired'];

interface Props {
  readonly hosts: readonly HostStanding[];
  readonly ownHost: string;
  /** What this host could run, and has no result of. */
  readonly untried: readonly Target[];
}

export class Overview extends Page<Props> {
  heading(): string {
    const { hosts } = this.props;
    const troubled = hosts.filter(({ worst }) => !UNTROUBLED.includes(worst)).length;
    if (!hosts.length) return 'No results yet';
    if (troubled)
      return `${troubled} of ${hosts.length} ${hosts.length === 1 ? 'host' : 'hosts'} ${troubled === 1 ? 'needs' : 'need'} attention`;
    const pending = hosts.flatMap(({ checks }) =>
      checks.filter(({ standing }) => standing === 'pending'),
    ).length;
    if (pending) return `${pending} ${pending === 1 ? 'check has' : 'checks have'} not run yet`;
    return hosts.some(({ worst }) => worst === 'passed') ? 'All is well' : 'Nothing tested yet';
  }

  inner(): void {
    const { hosts, untried, ownHost } = this.props;
    const standings = hosts.flatMap(({ checks }) => checks.map(({ standing }) => standing));
    div({ class: 'title' }, () => {
      h1(this.heading());
      p({ class: 'badges' }, () => {
        for (const standing of WORST_FIRST) {
          const count = standings.filter((each) => each === standing).length;
          if (count) badge(standing, count);
        }
      });
    });
    section({ class: 'grid' }, () => {
      for (const host of hosts) this.host(host);
    });
    if (!untried.length) return;
    h2(`Not yet run on ${ownHost}`);
    div({ class: 'buttons' }, () => untried.map(({ name }) => runButton(name, `Run ${name}`)));
  }

  host({ host, worst, lastSeen, checks }: HostStanding): void {
    article({ class: ['card host', worst] }, () => {
      div({ class: 'title' }, () => {
        h2(host);
        if (lastSeen) small('seen ', () => ago(lastSeen));
      });
      ul(() => {
        for (const check of checks) this.check(host, check);
      });
    });
  }

  check(host: string, { name, result, standing, problem }: CheckStanding): void {
    li(() =>
      a({ href: checkPath(host, name) }, () => {
        sign(standing);
        strong(name);
        if (problem || !result) small(problem ?? 'pending; not run yet');
        else if (standing === 'stale' || standing === 'retired')
          small(`${standing}; last result: ${result.status}, `, () => ago(result.timestamp));
        else small(summaryOf(result));
      }),
    );
  }
}
