import { myTag } from 'caribou';
import { button, h3, p, section } from 'caribou/html';

const card = myTag({ tag: 'article', class: 'card' });
const cardBody = myTag({ class: 'card-body' });
const badge = myTag({ tag: 'span', class: 'badge' });

function actionButton({ variant, active, ...rest }, label) {
  button({ type: 'button', class: ['btn', `btn-${variant}`, active && 'active'], ...rest }, label);
}

export function team({ members }) {
  section({ class: 'team' }, () => {
    for (const member of members) {
      card({ class: { featured: member.featured }, id: `member-${member.id}` }, () => {
        cardBody(() => {
          h3(member.name);
          badge({ class: `badge-${member.role}` }, member.role);
          p(member.bio);
        });
        actionButton(
          { variant: 'primary', active: member.invited, 'data-id': member.id },
          'Invite',
        );
        actionButton({ variant: 'link', name: 'remove', title: member.name }, 'Remove');
      });
    }
  });
}
