/** @jsxImportSource caribou */

const Card = ({ featured, children, ...rest }) => (
  <article class={{ card: true, featured }} {...rest}>
    {children}
  </article>
);

const CardBody = ({ children }) => <div class="card-body">{children}</div>;

const Badge = ({ kind, children }) => <span class={['badge', `badge-${kind}`]}>{children}</span>;

const Button = ({ variant, active, children, ...rest }) => (
  <button type="button" class={['btn', `btn-${variant}`, active && 'active']} {...rest}>
    {children}
  </button>
);

export const teamInJsx = ({ members }) => (
  <section class="team">
    {members.map((member) => (
      <Card featured={member.featured} id={`member-${member.id}`}>
        <CardBody>
          <h3>{member.name}</h3>
          <Badge kind={member.role}>{member.role}</Badge>
          <p>{member.bio}</p>
        </CardBody>
        <Button variant="primary" active={member.invited} data-id={member.id}>
          Invite
        </Button>
        <Button variant="link" name="remove" title={member.name}>
          Remove
        </Button>
      </Card>
    ))}
  </section>
);
